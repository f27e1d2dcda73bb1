/* Codes, encoders and decoders from C: right use, misuse and threads. Run it from the repository's
 * root. */
#include "check.h"
#include <pthread.h>

enum { LENGTH = 200, BITS = 80, FRAMES = 70 };

/* A code with every property. */
static polar_code *whole_code(void) {
  polar_code *code;
  OK(polar_code_construct(256, BITS + 16, LENGTH, "crc16", "ga", "ebn0", 2, &code));
  OK(polar_code_set_systematic(code, true));
  OK(polar_code_set_codeword_order(code, "bit-reversed"));
  CHECK(polar_code_n(code) == 256 && polar_code_k(code) == BITS + 16);
  CHECK(polar_code_length(code) == LENGTH && polar_code_message_len(code) == BITS);
  return code;
}

static void a_known_codeword(void) {
  /* u = 0 0 1 0 0 1 1 0, so x is the sum of rows 2, 5 and 6 of the Kronecker power. */
  const uint8_t message[] = {1, 0, 1, 1, 0}, packed[] = {0xb0}, expected[] = {1, 1, 0, 0, 0, 1, 1, 0};
  uint8_t codeword[8], again[8];
  polar_code *code;
  polar_encoder *encoder;
  OK(polar_code_from_frozen(8, (size_t[]){4, 0, 1}, 3, &code));
  CHECK(polar_code_is_frozen(code, 4) && !polar_code_is_frozen(code, 2));
  OK(polar_encoder_new(code, &encoder));
  polar_code_free(code);
  FRAME(polar_encode(encoder, message, 5, codeword, 8), POLAR_OK);
  FRAME(polar_encode_packed(encoder, packed, 1, again, 8), POLAR_OK);
  CHECK(!memcmp(codeword, expected, 8) && !memcmp(again, expected, 8));
  polar_encoder_free(encoder);
}

static void files(void) {
  polar_code *code;
  OK(polar_code_from_file("polar-code/tests/file/version_2.txt", &code));
  CHECK(polar_code_length(code) == 14 && polar_code_message_len(code) == 5 && !*polar_last_error());
  polar_code_free(code);
  FAILS(polar_code_read("codes/1024_512.txt", 1024, 512, "frozen-mask", 1, &code), POLAR_OK, "spoils");
  polar_code_free(code);
  FAILS(polar_code_read("codes/1024_512.txt", 0, 500, NULL, -1, &code), POLAR_ERROR_FILE, "K = 512");
  FAILS(polar_code_from_file("nowhere.txt", &code), POLAR_ERROR_FILE, "nowhere.txt");
  CHECK(!code);
}

/* A batch in which frame 3 is noise, and every other has a few wrong bits. */
static void round_trip(const polar_code *code, size_t list_size, bool adaptive) {
  polar_encoder *encoder;
  polar_decoder *for_f32, *for_i8;
  OK(polar_encoder_new(code, &encoder));
  OK(polar_decoder_new(code, POLAR_F32, list_size, adaptive, &for_f32));
  OK(polar_decoder_new(code, POLAR_I8, list_size, adaptive, &for_i8));
  uint8_t sent[FRAMES * BITS], got[FRAMES * BITS], passed[FRAMES], bits[LENGTH];
  float f32[FRAMES * LENGTH];
  int8_t i8[FRAMES * LENGTH];
  for (size_t i = 0; i < sizeof sent; i++) sent[i] = next_random() & 1;
  for (size_t frame = 0; frame < FRAMES; frame++) {
    FRAME(polar_encode(encoder, sent + frame * BITS, BITS, bits, LENGTH), POLAR_OK);
    for (size_t i = 0; i < LENGTH; i++) {
      bool wrong = frame == 3 ? next_random() & 1 : i % 50 == frame % 50;
      f32[frame * LENGTH + i] = (bits[i] != wrong ? -1.0f : 1.0f) * (wrong ? 1.5f : 3.0f);
    }
  }
  FRAME(polar_quantize(4, f32, sizeof i8, i8, sizeof i8), POLAR_OK);

  for (int in_i8 = 0; in_i8 < 2; in_i8++) {
    memset(got, 7, sizeof got), memset(passed, 7, sizeof passed);
    FRAME(in_i8 ? polar_decode_batch_i8(for_i8, i8, sizeof i8, got, sizeof got, passed, FRAMES)
                : polar_decode_batch_f32(for_f32, f32, sizeof i8, got, sizeof got, passed, FRAMES),
          POLAR_OK);
    for (size_t frame = 0; frame < FRAMES; frame++) {
      CHECK(passed[frame] == (frame != 3));
      CHECK(passed[frame] == !memcmp(got + frame * BITS, sent + frame * BITS, BITS));
    }
    uint8_t message[BITS], packed[BITS / 8];
    FRAME(in_i8 ? polar_decode_i8(for_i8, i8, LENGTH, message, BITS)
                : polar_decode_f32(for_f32, f32, LENGTH, message, BITS),
          POLAR_OK);
    FRAME(in_i8 ? polar_decode_packed_i8(for_i8, i8, LENGTH, packed, sizeof packed)
                : polar_decode_packed_f32(for_f32, f32, LENGTH, packed, sizeof packed),
          POLAR_OK);
    for (size_t i = 0; i < BITS; i++) {
      CHECK(message[i] == sent[i] && (packed[i / 8] >> (7 - i % 8) & 1) == sent[i]);
    }
  }
  FRAME(polar_decode_i8(for_i8, i8 + 3 * LENGTH, LENGTH, got, BITS), POLAR_ERROR_CRC);
  FRAME(polar_decode_batch_i8(for_i8, i8, sizeof i8, got, sizeof got, NULL, 0), POLAR_ERROR_CRC);
  CHECK(strstr(polar_last_error(), "1 of 70"));

  /* Reconciliation: any bits, their syndrome, and a copy with one error. */
  uint8_t syndrome[LENGTH - BITS], found[2][LENGTH];
  FRAME(polar_syndrome(encoder, sent, LENGTH, syndrome, sizeof syndrome), POLAR_OK);
  for (size_t i = 0; i < LENGTH; i++) f32[i] = i8[i] = sent[i] != (i == 9) ? -9 : 9;
  /* A decoder's first coset may allocate. */
  OK(polar_decode_coset_f32(for_f32, f32, LENGTH, syndrome, sizeof syndrome, got, LENGTH));
  OK(polar_decode_coset_i8(for_i8, i8, LENGTH, syndrome, sizeof syndrome, got, LENGTH));
  FRAME(polar_decode_coset_f32(for_f32, f32, LENGTH, syndrome, sizeof syndrome, found[0], LENGTH), POLAR_OK);
  FRAME(polar_decode_coset_i8(for_i8, i8, LENGTH, syndrome, sizeof syndrome, found[1], LENGTH), POLAR_OK);
  CHECK(!memcmp(found[0], sent, LENGTH) && !memcmp(found[1], sent, LENGTH));
  polar_encoder_free(encoder), polar_decoder_free(for_f32), polar_decoder_free(for_i8);
}

/* Codewords, cosets, the whole list and soft output, from floats that are far too small for a scale of 4. */
static void every_output(void) {
  polar_code *code = whole_code();
  polar_encoder *encoder;
  polar_decoder *list, *scan;
  OK(polar_encoder_new(code, &encoder));
  OK(polar_decoder_build(code, POLAR_F32, "list 4", POLAR_FITTED, 0, "portable", &list));
  OK(polar_decoder_build(code, POLAR_F32, "scan 2", POLAR_AS_GIVEN, 0, NULL, &scan));
  uint8_t sent[BITS], syndrome[LENGTH - BITS], word[LENGTH], got[4 * BITS], passed[4];
  float llrs[LENGTH], metrics[4], extrinsic[LENGTH], soft[BITS], scale;
  for (size_t i = 0; i < BITS; i++) sent[i] = next_random() & 1;
  OK(polar_encode(encoder, sent, BITS, word, LENGTH));
  for (size_t i = 0; i < LENGTH; i++) llrs[i] = (word[i] != (i == 9) ? -1e-4f : 1e-4f) * (i % 3 + 2);
  FRAME(polar_fit_scale(llrs, LENGTH, &scale), POLAR_OK);
  CHECK(scale * 3e-4f > 2 && scale * 3e-4f < 64);
  FRAME(polar_decode_codeword_f32(list, llrs, LENGTH, got, LENGTH), POLAR_OK);
  CHECK(!memcmp(got, word, LENGTH));

  size_t paths;
  FRAME(polar_decode_list_f32(list, llrs, LENGTH, got, sizeof got, metrics, passed, 4, &paths), POLAR_OK);
  CHECK(paths == 4 && passed[0] == 1 && passed[1] == 0 && !memcmp(got, sent, BITS));
  /* The best path contradicts only the one wrong LLR. */
  CHECK(metrics[0] > 1.8e-4f && metrics[0] < 2.2e-4f && metrics[1] > metrics[0]);
  FAILS(polar_decode_list_f32(list, llrs, LENGTH, got, sizeof got, metrics, passed, 2, &paths), POLAR_ERROR_LENGTH, "metrics");
  FAILS(polar_decode_list_f32(scan, llrs, LENGTH, got, sizeof got, metrics, passed, 4, &paths), POLAR_ERROR_ARGUMENT, "no list");
  CHECK(passed[0] == 1);

  FRAME(polar_decode_soft_f32(scan, llrs, LENGTH, extrinsic, LENGTH, soft, BITS), POLAR_OK);
  for (size_t i = 0; i < BITS; i++) CHECK((soft[i] < 0) == sent[i]);
  CHECK((llrs[9] + extrinsic[9] < 0) == word[9]);
  FAILS(polar_decode_soft_f32(list, llrs, LENGTH, extrinsic, LENGTH, soft, BITS), POLAR_ERROR_ARGUMENT, "SCAN");

  for (size_t i = 0; i < sizeof syndrome; i++) syndrome[i] = next_random() & 1;
  FRAME(polar_encode_coset(encoder, sent, BITS, syndrome, sizeof syndrome, word, LENGTH), POLAR_OK);
  OK(polar_syndrome(encoder, word, LENGTH, got, sizeof syndrome));
  CHECK(!memcmp(got, syndrome, sizeof syndrome));
  for (size_t i = 0; i < LENGTH; i++) llrs[i] = word[i] ? -3e-4f : 3e-4f;
  OK(polar_decode_coset_message_f32(list, llrs, LENGTH, syndrome, sizeof syndrome, got, BITS));
  CHECK(!memcmp(got, sent, BITS));

  memset(llrs, 0, sizeof llrs);
  FRAME(polar_decode_f32(scan, llrs, LENGTH, got, BITS), POLAR_ERROR_CRC);
  polar_code_free(code), polar_encoder_free(encoder), polar_decoder_free(list), polar_decoder_free(scan);
}

static void a_saved_code(const char *program) {
  char path[4096];
  snprintf(path, sizeof path, "%s.txt", program);
  polar_code *code = whole_code(), *again;
  OK(polar_code_save(code, path));
  OK(polar_code_from_file(path, &again));
  CHECK(polar_code_length(again) == LENGTH && polar_code_message_len(again) == BITS);
  for (size_t i = 0; i < 256; i++) CHECK(polar_code_is_frozen(again, i) == polar_code_is_frozen(code, i));
  FAILS(polar_code_save(code, "nowhere/code.txt"), POLAR_ERROR_FILE, "nowhere/code.txt");
  polar_code_free(code), polar_code_free(again), remove(path);
}

static void *every_decoder(void *code) {
  CHECK(!*polar_last_error());
  round_trip(code, 1, false);
  round_trip(code, 8, false);
  round_trip(code, 32, true);
  return NULL;
}

/* Threads share a code, and each has its own message. */
static void threads(void) {
  polar_code *code = whole_code();
  pthread_t workers[2];
  CHECK(polar_code_n(NULL) == 0);
  for (int i = 0; i < 2; i++) CHECK(!pthread_create(&workers[i], NULL, every_decoder, code));
  for (int i = 0; i < 2; i++) CHECK(!pthread_join(workers[i], NULL));
  CHECK(strstr(polar_last_error(), "`code` is NULL"));
  polar_code_free(code);
}

static void bad_arguments(void) {
  const polar_status bad = POLAR_ERROR_ARGUMENT;
  polar_code *code;
  polar_decoder *decoder;
  polar_nr_chain *chain;
  polar_nr_decoder *nr_decoder;
  FAILS(polar_code_construct(100, 50, 0, NULL, "5g", NULL, 0, &code), bad, "power of two");
  FAILS(polar_code_construct(SIZE_MAX, 50, 0, "crc6", "5g", NULL, 0, &code), bad, "limit");
  FAILS(polar_code_construct(64, 32, 0, "crc7", "5g", NULL, 0, &code), bad, "crc7");
  FAILS(polar_code_construct(64, 32, 0, NULL, "ga", "snr", 2, &code), bad, "ebn0");
  FAILS(polar_code_construct(64, 32, 0, NULL, "\xff", NULL, 0, &code), bad, "UTF-8");
  FAILS(polar_code_from_frozen(8, (size_t[]){8}, 1, &code), bad, "index 8");
  OK(polar_code_construct(64, 8, 0, NULL, "5g", NULL, 0, &code));
  FAILS(polar_code_set_crc(code, "crc11"), bad, "no message");
  FAILS(polar_code_set_length(code, 60), bad, "frozen");
  FAILS(polar_code_set_codeword_order(code, "reversed"), bad, "bit-reversed");
  FAILS(polar_decoder_new(code, POLAR_I16, 1, false, &decoder), bad, "POLAR_I8");
  FAILS(polar_decoder_new(code, POLAR_I8, 0, false, &decoder), bad, "256");
  FAILS(polar_decoder_new(code, POLAR_I8, 8, true, &decoder), bad, "CRC");
  FAILS(polar_code_set_precoder(code, "133"), bad, "0o133");
  OK(polar_code_set_precoder(code, "0o133"));
  FAILS(polar_code_set_systematic(code, true), bad, "precoder");
  OK(polar_code_set_precoder(code, "none"));
  OK(polar_code_set_systematic(code, true));
  OK(polar_code_set_crc(code, "4:0xc"));
  CHECK(strstr(polar_last_error(), "use 4:0x3"));
  OK(polar_code_set_crc(code, "crc6"));
  CHECK(polar_code_message_len(code) == 2 && polar_code_length(code) == 64 && !decoder);
  FAILS(polar_nr_dci(500, 108, 0, &chain), bad, "500");
  FAILS(polar_nr_mib(1, 5, &chain), bad, "64");
  FAILS(polar_nr_decoder_new(0, 8, false, &nr_decoder), bad, "POLAR_I16");
  polar_code_free(code);
}

static void bad_pointers_and_lengths(void) {
  const polar_status pointer = POLAR_ERROR_POINTER, length = POLAR_ERROR_LENGTH;
  polar_code *code = whole_code(), *no_code;
  polar_encoder *encoder;
  polar_decoder *decoder;
  polar_nr_chain *chain;
  polar_nr_decoder *nr_decoder;
  float llrs[864] = {0};
  uint8_t out[864], passed[2] = {7, 7}, bits[BITS] = {2};
  memset(out, 7, sizeof out);
  FAILS(polar_encoder_new(NULL, &encoder), pointer, "`code`");
  FAILS(polar_encoder_new(code, NULL), pointer, "NULL");
  FAILS(polar_code_from_file(NULL, &no_code), pointer, "`path`");
  FAILS(polar_code_set_crc(code, NULL), pointer, "`crc`");
  OK(polar_encoder_new(code, &encoder));
  OK(polar_decoder_new(code, POLAR_F32, 1, false, &decoder));
  OK(polar_nr_bch(&chain));
  OK(polar_nr_decoder_new(POLAR_F32, 8, false, &nr_decoder));

  FAILS(polar_encode(NULL, bits, BITS, out, LENGTH), pointer, "`encoder`");
  FAILS(polar_encode(encoder, out, BITS, out + 1, LENGTH), pointer, "overlaps");
  FAILS(polar_encode(encoder, bits, BITS, out, LENGTH), POLAR_ERROR_ARGUMENT, "0 or 1");
  FAILS(polar_decode_f32(NULL, llrs, LENGTH, out, BITS), pointer, "`decoder`");
  FAILS(polar_decode_f32(decoder, NULL, LENGTH, out, BITS), pointer, "`llrs`");
  FAILS(polar_decode_f32(decoder, llrs, LENGTH, NULL, BITS), pointer, "`message`");
  FAILS(polar_decode_f32(decoder, (void *)((char *)llrs + 1), LENGTH, out, BITS), pointer, "misaligned");
  FAILS(polar_decode_f32(decoder, llrs, 256, out, BITS), length, "200");
  FAILS(polar_decode_f32(decoder, llrs, SIZE_MAX, out, BITS), length, "`llrs`");
  FAILS(polar_decode_i8(decoder, (void *)llrs, LENGTH, out, BITS), POLAR_ERROR_ARGUMENT, "llr_type");
  FAILS(polar_decode_batch_f32(decoder, llrs, LENGTH + 1, out, BITS, passed, 1), length, "201");
  FAILS(polar_decode_batch_f32(decoder, llrs, LENGTH, out, BITS, passed, 2), length, "passed_len");
  FAILS(polar_nr_encode(NULL, bits, 32, out, 864), pointer, "`chain`");
  FAILS(polar_nr_decode_f32(nr_decoder, chain, llrs, 863, out, 32), length, "864");
  FAILS(polar_nr_search_f32(nr_decoder, chain, llrs, 864, NULL, 0, out, 32, NULL), pointer, "`rnti`");
  FAILS(polar_nr_chain_set_rnti(chain, 1), POLAR_ERROR_ARGUMENT, "RNTI");
  for (size_t i = 0; i < sizeof out; i++) CHECK(out[i] == 7 && passed[i % 2] == 7);
  OK(polar_decode_batch_f32(decoder, NULL, 0, NULL, 0, NULL, 0));

  polar_code_free(code), polar_encoder_free(encoder), polar_decoder_free(decoder);
  polar_nr_chain_free(chain), polar_nr_decoder_free(nr_decoder);
  polar_code_free(NULL), polar_encoder_free(NULL), polar_decoder_free(NULL);
  polar_nr_chain_free(NULL), polar_nr_decoder_free(NULL);
}

int main(int count, char **arguments) {
  CHECK(count == 1);
  count_allocations();
  a_known_codeword();
  files();
  a_saved_code(arguments[0]);
  every_output();
  threads();
  bad_arguments();
  bad_pointers_and_lengths();
  printf("the interface of version %s passed\n", polar_version());
  return 0;
}
