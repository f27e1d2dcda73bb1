/* From the noisy symbols of a slot to its grants, as a sniffer that knows no RNTI finds them.
 *
 *   cc -O2 blind_search.c $(pkg-config --cflags --libs polar) -lm && ./a.out [SLOTS]
 */
#include <math.h>
#include <polar.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CCES = 16, PARTS = CCES * POLAR_NR_CCE_LENGTH, SENT = 3 };
static const size_t sizes[] = {39, 57};
static const polar_nr_scrambling scrambling = {.n_id = 326};
static const double esn0_db = 3.0, false_alarm_rate = 1e-9; /* for each candidate */

static void check(polar_status status) {
  if (status != POLAR_OK) {
    fprintf(stderr, "%s\n", polar_last_error());
    exit(1);
  }
}

static double uniform(void) { return (rand() + 1.0) / (RAND_MAX + 1.0); }

/* Fills a slot with noise, and adds a grant for a random RNTI at each of three places. */
static void transmit(float symbols[PARTS], polar_nr_grant sent[SENT]) {
  static const polar_nr_candidate places[SENT] = {{0, 8, 39}, {8, 2, 39}, {12, 4, 57}};
  for (size_t i = 0; i < PARTS; i += 2) {
    double radius = sqrt(-log(uniform()) * pow(10, -esn0_db / 10)), angle = 2 * acos(-1) * uniform();
    symbols[i] = (float)(radius * cos(angle)), symbols[i + 1] = (float)(radius * sin(angle));
  }
  for (size_t g = 0; g < SENT; g++) {
    size_t a = places[g].payload_len, e = places[g].level * POLAR_NR_CCE_LENGTH;
    sent[g] = (polar_nr_grant){.candidate = places[g], .rnti = (uint16_t)(uniform() * 65535)};
    for (size_t i = 0; i < a; i++) sent[g].payload[i] = uniform() < 0.5;

    polar_nr_chain *chain;
    uint8_t codeword[PARTS];
    float clean[PARTS];
    check(polar_nr_dci(a, e, sent[g].rnti, &chain));
    check(polar_nr_chain_set_scrambling(chain, &scrambling));
    check(polar_nr_encode(chain, sent[g].payload, a, codeword, e));
    check(polar_nr_qpsk(codeword, e, clean, e));
    polar_nr_chain_free(chain);
    for (size_t i = 0; i < e; i++) symbols[places[g].first_cce * POLAR_NR_CCE_LENGTH + i] += clean[i];
  }
}

static int is_among(const polar_nr_grant *grant, const polar_nr_grant sent[SENT]) {
  for (size_t g = 0; g < SENT; g++)
    if (grant->rnti == sent[g].rnti && !memcmp(&grant->candidate, &sent[g].candidate, sizeof grant->candidate))
      return !memcmp(grant->payload, sent[g].payload, sizeof grant->payload);
  return 0;
}

int main(int argc, char **argv) {
  polar_nr_candidate candidates[4 * CCES];
  size_t count = 0;
  for (size_t level = 1; level <= 16; level *= 2)
    for (size_t first = 0; first < CCES; first += level)
      for (size_t s = 0; s < 2; s++) candidates[count++] = (polar_nr_candidate){first, level, sizes[s]};

  polar_nr_decoder *decoder;
  check(polar_nr_decoder_new(POLAR_F32, 8, false, &decoder));
  long slots = argc > 1 ? atol(argv[1]) : 10000, right = 0, wrong = 0, rejected = 0;
  for (long slot = 0; slot < slots; slot++) {
    float symbols[PARTS];
    polar_nr_grant sent[SENT], grants[CCES];
    size_t found;
    transmit(symbols, sent);
    check(polar_nr_blind_search_f32(decoder, symbols, PARTS, candidates, count, &scrambling, NULL,
                                    POLAR_ALL_RNTIS, grants, CCES, &found));
    for (const polar_nr_grant *grant = grants; grant < grants + found; grant++) {
      polar_nr_candidate at = grant->candidate;
      float threshold;
      check(polar_nr_fit_threshold(at.payload_len, at.level * POLAR_NR_CCE_LENGTH, POLAR_ALL_RNTIS,
                                   false_alarm_rate, &threshold));
      if (grant->fit < threshold) {
        rejected++;
        continue;
      }
      if (is_among(grant, sent)) right++; else wrong++;
      if (slot == 0) printf("RNTI 0x%04x at CCE %zu, level %zu, fit %.2f\n", grant->rnti, at.first_cce, at.level, grant->fit);
    }
  }
  polar_nr_decoder_free(decoder);
  printf("%ld slots: %ld of %ld grants found, %ld false; the fit rejected %ld\n", slots, right, slots * SENT, wrong, rejected);
  return wrong > 0 || right < slots * SENT * 99 / 100;
}
