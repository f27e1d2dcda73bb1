/* 5G NR from the air: scrambling, the fit, blocks without a chain, batches and the blind search. */
#include "check.h"

enum { E = 864, CCES = 16 };
static polar_nr_decoder *for_f32, *for_i8, *for_i16;
static uint8_t payload[140], decoded[140], codeword[E];
static float f32[CCES * POLAR_NR_CCE_LENGTH];
static int8_t i8[CCES * POLAR_NR_CCE_LENGTH];
static int16_t i16[CCES * POLAR_NR_CCE_LENGTH];

/* Sends a random payload through `chain`, and frees that. `i8` has the opposite sign. */
static void send(polar_nr_chain *chain, const polar_nr_scrambling *scrambling) {
  size_t a = polar_nr_chain_payload_len(chain), e = polar_nr_chain_length(chain);
  for (size_t i = 0; i < a; i++) payload[i] = next_random() & 1;
  FRAME(polar_nr_chain_set_scrambling(chain, scrambling), POLAR_OK);
  OK(polar_nr_encode(chain, payload, a, codeword, e));
  FRAME(polar_nr_qpsk(codeword, e, f32, e), POLAR_OK);
  for (size_t i = 0; i < e; i++) {
    CHECK(f32[i] == (codeword[i] ? -0.70710678f : 0.70710678f));
    i8[i] = codeword[i] ? 20 : -20, i16[i] = (int16_t)(-50 * i8[i]);
  }
  polar_nr_chain_free(chain);
}

static void receive(const polar_nr_block *block, size_t a, size_t e) {
  float fits[2] = {0};
  OK(polar_nr_decode_block_f32(for_f32, block, f32, e, decoded, a, &fits[0]));
  CHECK(!memcmp(decoded, payload, a));
  OK(polar_nr_decode_block_i8(for_i8, block, i8, e, decoded, a, &fits[1]));
  CHECK(!memcmp(decoded, payload, a) && fits[0] == 1 && fits[1] == 1);
  OK(polar_nr_decode_block_i16(for_i16, block, i16, e, decoded, a, NULL));
  CHECK(!memcmp(decoded, payload, a));
}

static void blocks_need_no_chain(void) {
  polar_nr_chain *chain;
  /* More sizes than a decoder keeps. */
  for (uint16_t a = 1; a <= 140; a++) {
    polar_nr_scrambling scrambling = {.n_id = 7 * a, .n_rnti = 400 * a};
    polar_nr_block dci = {.channel = POLAR_NR_DCI, .rnti = 300 * a, .scrambling = a % 3 ? &scrambling : NULL};
    OK(polar_nr_dci(a, 216, dci.rnti, &chain));
    send(chain, dci.scrambling);
    size_t before = allocations;
    receive(&dci, a, 216);
    dci.rnti ^= 0x8000;
    float fit = 0;
    CHECK(polar_nr_decode_block_i8(for_i8, &dci, i8, 216, decoded, a, &fit) == POLAR_ERROR_CRC);
    CHECK(allocations == before && fit < 1 && fit != 0);

    OK(polar_nr_uci(a, 216, 4, &chain));
    send(chain, &scrambling);
    receive(&(polar_nr_block){.channel = POLAR_NR_UCI, .qm = 4, .scrambling = &scrambling}, a, 216);
  }
  polar_nr_scrambling pbch = {.n_id = 326, .ssb = 7};
  OK(polar_nr_bch(&chain));
  send(chain, &pbch);
  receive(&(polar_nr_block){.channel = POLAR_NR_BCH, .scrambling = &pbch}, 32, E);
  OK(polar_nr_mib(326, 8, &chain));
  send(chain, &pbch);
  polar_nr_block mib = {.channel = POLAR_NR_MIB, .cell_id = 326, .l_max = 8, .scrambling = &pbch};
  receive(&mib, 32, E);

  FAILS(polar_nr_decode_block_f32(for_f32, &mib, f32, 108, decoded, 32, NULL), POLAR_ERROR_LENGTH, "864");
  FAILS(polar_nr_decode_block_f32(for_f32, NULL, f32, E, decoded, 32, NULL), POLAR_ERROR_POINTER, "block");
  mib.l_max = 4;
  FAILS(polar_nr_decode_block_f32(for_f32, &mib, f32, E, decoded, 32, NULL), POLAR_ERROR_ARGUMENT, "SSB");
  mib.channel = 0;
  FAILS(polar_nr_decode_block_f32(for_f32, &mib, f32, E, decoded, 32, NULL), POLAR_ERROR_ARGUMENT, "channel");
}

static void a_blind_search_and_a_batch_find_a_grant(void) {
  polar_nr_chain *chain;
  polar_nr_scrambling scrambling = {.n_id = 326, .n_rnti = 17921};
  OK(polar_nr_dci(40, E, 17921, &chain));
  send(chain, &scrambling);

  polar_nr_candidate candidates[] = {{0, 16, 40}, {0, 8, 40}, {0, 4, 40}, {8, 8, 40}};
  polar_nr_grant grants[3];
  size_t found[3], all = CCES * POLAR_NR_CCE_LENGTH;
  uint16_t rntis[] = {1, 17921};
  FRAME(polar_nr_blind_search_f32(for_f32, f32, all, candidates, 4, &scrambling, rntis, 2, &grants[0], 1, &found[0]), POLAR_OK);
  FRAME(polar_nr_blind_search_i8(for_i8, i8, all, candidates, 4, &scrambling, NULL, POLAR_ALL_RNTIS, &grants[1], 1, &found[1]), POLAR_OK);
  FRAME(polar_nr_blind_search_i16(for_i16, i16, all, candidates, 4, &scrambling, rntis, 2, &grants[2], 1, &found[2]), POLAR_OK);
  for (size_t i = 0; i < 3; i++) {
    CHECK(found[i] == 1 && grants[i].rnti == 17921 && grants[i].candidate.level == 8 && grants[i].fit == 1);
    CHECK(!memcmp(grants[i].payload, payload, 40));
  }
  OK(polar_nr_blind_search_f32(for_f32, f32, all, candidates, 4, NULL, rntis, 2, grants, 3, found));
  CHECK(found[0] == 0);
  FAILS(polar_nr_blind_search_f32(for_f32, f32, all, candidates, 4, &scrambling, rntis, 2, NULL, 0, found), POLAR_ERROR_LENGTH, "found 1 grants");
  FAILS(polar_nr_blind_search_f32(for_f32, f32, E, candidates, 4, NULL, rntis, 2, grants, 3, found), POLAR_ERROR_LENGTH, "level 16 at CCE 0");

  uint8_t passed[6];
  float fits[3];
  OK(polar_nr_dci(40, E, 17921, &chain));
  OK(polar_nr_chain_set_scrambling(chain, &scrambling));
  FRAME(polar_nr_decode_batch_f32(for_f32, chain, f32, all, decoded, 80, &passed[0], 2), POLAR_ERROR_CRC);
  FRAME(polar_nr_decode_batch_i8(for_i8, chain, i8, all, decoded, 80, &passed[2], 2), POLAR_ERROR_CRC);
  FRAME(polar_nr_decode_batch_i16(for_i16, chain, i16, E, decoded, 40, &passed[4], 1), POLAR_OK);
  FAILS(polar_nr_decode_batch_f32(for_f32, chain, f32, all, decoded, 80, passed, 3), POLAR_ERROR_LENGTH, "pass 2592 and 120");
  CHECK(!memcmp(passed, "\1\0\1\0\1", 5) && !memcmp(decoded, payload, 40));
  for (size_t i = 0; i < E / 4; i++) f32[i] = -f32[i], i8[i] = -i8[i], i16[i] = -i16[i];
  FRAME(polar_nr_fit_f32(for_f32, chain, f32, E, payload, 40, &fits[0]), POLAR_OK);
  FRAME(polar_nr_fit_i8(for_i8, chain, i8, E, payload, 40, &fits[1]), POLAR_OK);
  FRAME(polar_nr_fit_i16(for_i16, chain, i16, E, payload, 40, &fits[2]), POLAR_OK);
  CHECK(fits[0] == 0.5 && fits[1] == 0.5 && fits[2] == 0.5);
  FRAME(polar_fit_f32(f32, E, codeword, E, &fits[0]), POLAR_OK);
  FRAME(polar_fit_i8(i8, E, codeword, E, &fits[1]), POLAR_OK);
  CHECK(fits[0] == 0.5 && fits[1] == -0.5);
  FAILS(polar_fit_i8(i8, E, codeword, E - 1, fits), POLAR_ERROR_LENGTH, "one for each LLR");
  OK(polar_nr_fit_threshold(11, 32, 1, 0.01, fits));
  CHECK(fits[0] > 0.68 && fits[0] < 0.70);
  FAILS(polar_nr_fit_threshold(11, 32, 1, 0, fits), POLAR_ERROR_ARGUMENT, "false-alarm rate");
  polar_nr_chain_free(chain);
}

static void a_mib_has_fields(void) {
  polar_nr_mib_payload sent = {{0x54, 0x12, 0x34}, 675, true, 4}, got;
  OK(polar_nr_mib_to_bits(&sent, payload, 32));
  CHECK(!memcmp(payload, "\0\1\0\1\0\1\0\0", 8) && !memcmp(payload + 24, "\0\0\1\1\1\1\0\0", 8));
  OK(polar_nr_mib_from_bits(payload, 32, &got));
  CHECK(!memcmp(got.message, sent.message, 3) && got.frame_number == 675 && got.half_frame && got.ssb_bits == 4);
  FAILS(polar_nr_mib_from_bits(payload, 24, &got), POLAR_ERROR_LENGTH, "32");
  sent.ssb_bits = 8;
  FAILS(polar_nr_mib_to_bits(&sent, payload, 32), POLAR_ERROR_ARGUMENT, "0 to 7");
}

int main(void) {
  count_allocations();
  FAILS(polar_nr_decoder_with_flags(POLAR_I8, 8, 8, &for_i8), POLAR_ERROR_ARGUMENT, "flags");
  FAILS(polar_nr_qpsk(codeword, 3, f32, 3), POLAR_ERROR_LENGTH, "two for each symbol");
  OK(polar_nr_decoder_new(POLAR_F32, 8, false, &for_f32));
  OK(polar_nr_decoder_with_flags(POLAR_I8, 8, POLAR_NR_NEGATE | POLAR_NR_STRICT, &for_i8));
  OK(polar_nr_decoder_with_flags(POLAR_I16, 8, POLAR_NR_ADAPTIVE, &for_i16));
  blocks_need_no_chain();
  a_blind_search_and_a_batch_find_a_grant();
  a_mib_has_fields();
  polar_nr_decoder_free(for_f32), polar_nr_decoder_free(for_i8), polar_nr_decoder_free(for_i16);
}
