/* What the C tests share. They are built with AddressSanitizer, which also counts allocations. */
#include <polar.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                         \
  do {                                                                                           \
    if (!(condition)) {                                                                          \
      fprintf(stderr, "%s:%d: %s (%s)\n", __FILE__, __LINE__, #condition, polar_last_error());   \
      exit(1);                                                                                   \
    }                                                                                            \
  } while (0)

#define OK(call) CHECK((call) == POLAR_OK)
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(polar_last_error(), words))

int __sanitizer_install_malloc_and_free_hooks(void (*)(const volatile void *, size_t),
                                              void (*)(const volatile void *));

static _Thread_local volatile size_t allocations;

static void on_malloc(const volatile void *memory, size_t size) {
  (void)memory, (void)size;
  allocations++;
}

static void on_free(const volatile void *memory) { (void)memory; }

/* Starts the count, and shows that it sees the library's allocations. */
static void count_allocations(void) {
  polar_code *code;
  CHECK(__sanitizer_install_malloc_and_free_hooks(on_malloc, on_free));
  OK(polar_code_from_frozen(2, NULL, 0, &code));
  CHECK(allocations > 0);
  polar_code_free(code);
}

/* A call on a frame: it must end so, and allocate nothing. */
#define FRAME(call, status)                                                                      \
  do {                                                                                           \
    size_t before = allocations;                                                                 \
    CHECK((call) == (status));                                                                   \
    CHECK(allocations == before);                                                                \
  } while (0)

/* Seeded, so that every run is the same. */
static uint32_t next_random(void) {
  static _Thread_local uint32_t state = 1;
  state = state * 1664525u + 1013904223u;
  return state >> 16;
}
