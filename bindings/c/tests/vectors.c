/* The known answers of 5G NR, in the file that the argument names. Each array is on the heap and of
 * exactly its size, for the sanitizer to watch. */
#include "check.h"

static polar_nr_decoder *for_f32, *for_i8, *for_i16, *without_list;

static uint8_t *from_hex(const char *hex, size_t len) {
  static const char digits[] = "0123456789abcdef";
  uint8_t *bits = malloc(len);
  CHECK(strlen(hex) == (len + 7) / 8 * 2);
  for (size_t i = 0; i < len; i++) bits[i] = (strchr(digits, hex[i / 4]) - digits) >> (3 - i % 4) & 1;
  return bits;
}

static polar_nr_chain *chain_of(const char *name, size_t a, size_t e, uint16_t id) {
  polar_nr_chain *chain;
  size_t number = 0;
  if (!strcmp(name, "dci")) {
    OK(polar_nr_dci(a, e, id, &chain));
  } else if (!strcmp(name, "bch")) {
    OK(polar_nr_bch(&chain));
  } else if (sscanf(name, "mib%zu", &number) == 1) {
    OK(polar_nr_mib(id, number, &chain));
  } else {
    CHECK(!strcmp(name, "uci") || sscanf(name, "uci_qm%zu", &number) == 1);
    OK(polar_nr_uci(a, e, number, &chain));
  }
  CHECK(polar_nr_chain_payload_len(chain) == a && polar_nr_chain_length(chain) == e);
  return chain;
}

#define GIVES_PAYLOAD(call)                                                                      \
  do {                                                                                           \
    memset(decoded, 7, a);                                                                       \
    FRAME(call, POLAR_OK);                                                                       \
    CHECK(!memcmp(decoded, payload, a));                                                         \
  } while (0)

static void check_answer(const char *name, size_t a, size_t e, uint16_t id, const uint8_t *payload,
                         const uint8_t *codeword) {
  polar_nr_chain *chain = chain_of(name, a, e, id);
  uint8_t *encoded = malloc(e), *decoded = malloc(a);
  FRAME(polar_nr_encode(chain, payload, a, encoded, e), POLAR_OK);
  CHECK(!memcmp(encoded, codeword, e));

  float *f32 = malloc(e * sizeof *f32);
  int8_t *i8 = malloc(e);
  int16_t *i16 = malloc(e * sizeof *i16);
  for (size_t i = 0; i < e; i++) {
    /* Where the code has room for it, one bit in 37 arrives weak and wrong. */
    int strength = e >= 2 * (a + 24) && i % 37 == 5 ? -2 : 12 + (int)(next_random() % 8);
    f32[i] = i16[i] = i8[i] = (int8_t)(codeword[i] ? -strength : strength);
  }
  GIVES_PAYLOAD(polar_nr_decode_f32(for_f32, chain, f32, e, decoded, a));
  GIVES_PAYLOAD(polar_nr_decode_i8(for_i8, chain, i8, e, decoded, a));
  GIVES_PAYLOAD(polar_nr_decode_i16(for_i16, chain, i16, e, decoded, a));

  if (!strcmp(name, "dci")) {
    /* A list may hold the near codeword of a like RNTI, so the wrong one is tried without. */
    uint16_t rntis[] = {id ^ 0x8000, id}, found[3] = {rntis[0], rntis[0], rntis[0]};
    OK(polar_nr_chain_set_rnti(chain, rntis[0]));
    FRAME(polar_nr_decode_i8(without_list, chain, i8, e, decoded, a), POLAR_ERROR_CRC);
    FRAME(polar_nr_search_i8(without_list, chain, i8, e, rntis, 1, decoded, a, found), POLAR_ERROR_CRC);
    FRAME(polar_nr_search_f32(for_f32, chain, f32, e, NULL, 0, decoded, a, found), POLAR_ERROR_CRC);
    GIVES_PAYLOAD(polar_nr_search_f32(for_f32, chain, f32, e, NULL, POLAR_ALL_RNTIS, decoded, a, &found[0]));
    GIVES_PAYLOAD(polar_nr_search_i8(for_i8, chain, i8, e, rntis, 2, decoded, a, &found[1]));
    GIVES_PAYLOAD(polar_nr_search_i16(for_i16, chain, i16, e, rntis, 2, decoded, a, &found[2]));
    CHECK(found[0] == id && found[1] == id && found[2] == id);
  }
  free(encoded), free(decoded), free(f32), free(i8), free(i16);
  polar_nr_chain_free(chain);
}

int main(int argc, char **argv) {
  static char line[16384], name[16], payload_hex[8192], codeword_hex[8192];
  FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
  CHECK(file);
  count_allocations();
  OK(polar_nr_decoder_new(POLAR_F32, 8, false, &for_f32));
  OK(polar_nr_decoder_new(POLAR_I8, 8, true, &for_i8));
  OK(polar_nr_decoder_new(POLAR_I16, 4, false, &for_i16));
  OK(polar_nr_decoder_new(POLAR_I8, 1, false, &without_list));

  size_t count = 0, a, e;
  unsigned short id;
  while (fgets(line, sizeof line, file)) {
    if (line[0] == '#') continue;
    CHECK(sscanf(line, "%15s %zu %zu %hu %8191s %8191s", name, &a, &e, &id, payload_hex, codeword_hex) == 6);
    uint8_t *payload = from_hex(payload_hex, a), *codeword = from_hex(codeword_hex, e);
    check_answer(name, a, e, id, payload, codeword);
    free(payload), free(codeword);
    count++;
  }
  CHECK(count >= 150);
  printf("%zu vectors passed\n", count);
  fclose(file);
  polar_nr_decoder_free(for_f32), polar_nr_decoder_free(for_i8), polar_nr_decoder_free(for_i16);
  polar_nr_decoder_free(without_list);
  return 0;
}
