/* Calls every function of the released header. No list sees a tie. */
#include <polar.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OK(call)                                                       \
  if ((call) != POLAR_OK) {                                            \
    fprintf(stderr, "line %d: %s\n", __LINE__, polar_last_error());    \
    exit(1);                                                           \
  }

enum { FRAMES = 19, LONGEST = 864 };

static uint32_t next(void) {
  static uint32_t state = 1;
  state = state * 1664525u + 1013904223u;
  return state >> 12;
}

static void draw_bits(uint8_t *bits, size_t len) {
  for (size_t i = 0; i < len; i++) bits[i] = (uint8_t)(next() >> 19);
}

/* The noise is at most `sixteenths` / 16 of the signal. Integer sums keep it the same everywhere. */
static void send(const uint8_t *bits, size_t len, int sixteenths, float *llrs) {
  for (size_t i = 0; i < len; i++) {
    int32_t noise = (int32_t)next();
    noise -= (int32_t)next();
    llrs[i] = (float)(noise * sixteenths / 16 + (bits[i] ? -1048576 : 1048576)) / 262144;
  }
}

static void show(const char *name, int status, const void *data, size_t len) {
  uint32_t hash = 2166136261u;
  for (size_t i = 0; i < len; i++) hash = (hash ^ ((const uint8_t *)data)[i]) * 16777619u;
  printf("%s %d %08lx\n", name, status, (unsigned long)hash);
}

static void use_code(polar_code *code, bool has_crc) {
  static uint8_t message[LONGEST], word[LONGEST], syndrome[LONGEST], out[FRAMES * LONGEST];
  static float llrs[FRAMES * LONGEST];
  static int8_t bytes[FRAMES * LONGEST];
  size_t n = polar_code_length(code), k = polar_code_message_len(code), packed = (k + 7) / 8;
  printf("code %zu %zu %zu %zu %d\n", polar_code_n(code), polar_code_k(code), n, k,
         polar_code_is_frozen(code, 15));

  polar_encoder *encoder;
  polar_decoder *floats, *integers, *list;
  OK(polar_encoder_new(code, &encoder));
  OK(polar_decoder_new(code, POLAR_F32, 1, false, &floats));
  OK(polar_decoder_new(code, POLAR_I8, 1, false, &integers));
  OK(polar_decoder_new(code, POLAR_F32, 8, has_crc, &list));
  polar_code_free(code);

  for (int frame = 0; frame < FRAMES; frame++) {
    draw_bits(message, k);
    OK(polar_encode(encoder, message, k, word, n));
    send(word, n, 20 + frame, llrs + frame * n);
  }
  show("encode_packed", polar_encode_packed(encoder, message, packed, word, n), word, n);
  show("quantize", polar_quantize(3, llrs, FRAMES * n, bytes, FRAMES * n), bytes, FRAMES * n);

  uint8_t passed[FRAMES];
  polar_decoder *decoders[] = {floats, list};
  for (int i = 0; i < 2; i++) {
    show("f32", polar_decode_f32(decoders[i], llrs + 18 * n, n, out, k), out, k);
    show("packed", polar_decode_packed_f32(decoders[i], llrs, n, out, packed), out, packed);
    show("batch", polar_decode_batch_f32(decoders[i], llrs, FRAMES * n, out, FRAMES * k, passed, FRAMES),
         out, FRAMES * k);
    show("passed", 0, passed, FRAMES);
  }
  show("i8", polar_decode_i8(integers, bytes + 18 * n, n, out, k), out, k);
  show("packed", polar_decode_packed_i8(integers, bytes, n, out, packed), out, packed);
  show("batch", polar_decode_batch_i8(integers, bytes, FRAMES * n, out, FRAMES * k, NULL, 0), out,
       FRAMES * k);

  draw_bits(word, n);
  show("syndrome", polar_syndrome(encoder, word, n, syndrome, n - k), syndrome, n - k);
  send(word, n, 15, llrs);
  OK(polar_quantize(3, llrs, n, bytes, n));
  show("coset", polar_decode_coset_f32(list, llrs, n, syndrome, n - k, out, n), out, n);
  show("coset", polar_decode_coset_i8(integers, bytes, n, syndrome, n - k, out, n), out, n);

  printf("misuse %d %d %d\n", polar_decode_f32(floats, llrs, n - 1, out, k),
         polar_decode_f32(floats, NULL, n, out, k), polar_decode_i8(floats, bytes, n, out, k));
  polar_encoder_free(encoder);
  polar_decoder_free(floats);
  polar_decoder_free(integers);
  polar_decoder_free(list);
}

static void use_chain(polar_nr_chain *chain, bool is_dci) {
  uint8_t payload[LONGEST], word[LONGEST], out[LONGEST];
  float llrs[LONGEST];
  int8_t bytes[LONGEST];
  int16_t words[LONGEST];
  size_t a = polar_nr_chain_payload_len(chain), e = polar_nr_chain_length(chain);
  draw_bits(payload, a);
  show("chain", polar_nr_encode(chain, payload, a, word, e), word, e);
  send(word, e, 18, llrs);
  OK(polar_quantize(4, llrs, e, bytes, e));
  for (size_t i = 0; i < e; i++) words[i] = (int16_t)(bytes[i] * 100);

  polar_nr_decoder *f32, *i8, *i16;
  OK(polar_nr_decoder_new(POLAR_F32, 8, false, &f32));
  OK(polar_nr_decoder_new(POLAR_I8, 8, true, &i8));
  OK(polar_nr_decoder_new(POLAR_I16, 2, false, &i16));
  show("f32", polar_nr_decode_f32(f32, chain, llrs, e, out, a), out, a);
  show("i8", polar_nr_decode_i8(i8, chain, bytes, e, out, a), out, a);
  show("i16", polar_nr_decode_i16(i16, chain, words, e, out, a), out, a);
  if (is_dci) {
    uint16_t ours[] = {7, 0x4601}, any = 0, one = 0, none = 0;
    OK(polar_nr_search_f32(f32, chain, llrs, e, NULL, POLAR_ALL_RNTIS, out, a, &any));
    OK(polar_nr_search_i8(i8, chain, bytes, e, ours, 2, out, a, &one));
    printf("search %d %d %d\n", any, one, polar_nr_search_i16(i16, chain, words, e, ours, 1, out, a, &none));
  }
  polar_nr_decoder_free(f32);
  polar_nr_decoder_free(i8);
  polar_nr_decoder_free(i16);
  polar_nr_chain_free(chain);
}

int main(void) {
  polar_code *code;
  polar_decoder *decoder;
  OK(polar_code_construct(256, 100, 200, "crc11", "ga", "ebn0", 2.0, &code));
  use_code(code, true);
  OK(polar_code_from_file("tests/released/files/link.txt", &code));
  use_code(code, true);
  OK(polar_code_read("tests/released/files/mask.txt", 64, 35, "frozen-mask", 0, &code));
  printf("refused %d %d %d %d\n", polar_decoder_new(code, POLAR_F32, 8, true, &decoder),
         polar_decoder_new(code, POLAR_I8, 3, false, &decoder),
         polar_decoder_new(code, POLAR_I8, 0, false, &decoder),
         polar_decoder_new(code, POLAR_I16, 1, false, &decoder));
  use_code(code, false);
  size_t frozen[] = {0, 1, 2, 4, 8, 14, 15};
  OK(polar_code_from_frozen(16, frozen, 7, &code));
  OK(polar_code_set_crc(code, "3:0x3"));
  OK(polar_code_set_systematic(code, true));
  OK(polar_code_set_length(code, 14));
  OK(polar_code_set_codeword_order(code, "bit-reversed"));
  use_code(code, true);
  printf("absent %d\n", polar_code_from_file("absent.txt", &code));

  polar_nr_chain *chain;
  OK(polar_nr_dci(40, 108, 1, &chain));
  OK(polar_nr_chain_set_rnti(chain, 0x4601));
  use_chain(chain, true);
  OK(polar_nr_bch(&chain));
  use_chain(chain, false);
  OK(polar_nr_mib(326, 64, &chain));
  use_chain(chain, false);
  OK(polar_nr_uci(16, 216, 0, &chain));
  use_chain(chain, false);
  return strlen(polar_version()) == 0;
}
