/* Encoders and decoders for polar codes, and the control channels of 5G NR.
 *
 * Bits are one a byte, 0 or 1, unless a function says packed. A positive LLR means bit 0.
 * Every array comes with its length in elements. NULL and a wrong length are errors, after which
 * no output has been written. A function that makes a handle sets it to NULL if it fails.
 * No handle refers to another, so they may be freed in any order.
 *
 * A handle passed as const may be used by many threads at once, any other by one at a time.
 */

#ifndef POLAR_H
#define POLAR_H

/* Made by cbindgen from src/. Run `bash .ci/c --update-header` after a change there. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * A `precision`: decode in the type of the LLRs.
 */
#define POLAR_AS_GIVEN 0

/**
 * A `precision`: decode round(`scale` * LLR) in 8 bits. For true LLRs, 4 is a good scale.
 */
#define POLAR_SCALED 1

/**
 * A `precision`: decode in 8 bits, at a scale that is fitted to the frames so far.
 */
#define POLAR_FITTED 2

/**
 * An `llr_type`: float.
 */
#define POLAR_F32 1

/**
 * An `llr_type`: `int8_t`, which is the fastest.
 */
#define POLAR_I8 2

/**
 * An `llr_type`: `int16_t`, for the 5G chains only.
 */
#define POLAR_I16 3

/**
 * The LLRs in one control-channel element (CCE), which has 54 QPSK symbols.
 */
#define POLAR_NR_CCE_LENGTH 108

/**
 * A `channel`: downlink control information.
 */
#define POLAR_NR_DCI 1

/**
 * A `channel`: the broadcast channel, as `polar_nr_bch` has it.
 */
#define POLAR_NR_BCH 2

/**
 * A `channel`: the broadcast channel, as `polar_nr_mib` has it.
 */
#define POLAR_NR_MIB 3

/**
 * A `channel`: uplink control information.
 */
#define POLAR_NR_UCI 4

/**
 * The length that makes NULL the set of all RNTIs. A length of 0 is the empty set.
 */
#define POLAR_ALL_RNTIS 65536

/**
 * A flag: try the list only where SC fails.
 */
#define POLAR_NR_ADAPTIVE 1

/**
 * A flag: DCI passes only for its likeliest RNTI.
 */
#define POLAR_NR_STRICT 2

/**
 * A flag: a positive LLR means bit 1.
 */
#define POLAR_NR_NEGATE 4

/**
 * How a call ended. Later releases may add errors.
 */
typedef enum polar_status {
  /**
   * It succeeded.
   */
  POLAR_OK = 0,
  /**
   * A frame failed its CRC. The best guess has been written.
   */
  POLAR_ERROR_CRC = 1,
  /**
   * A pointer is NULL or misaligned, or an output overlaps another array.
   */
  POLAR_ERROR_POINTER = 2,
  /**
   * An array has the wrong length.
   */
  POLAR_ERROR_LENGTH = 3,
  /**
   * A size, a name or a value is not allowed.
   */
  POLAR_ERROR_ARGUMENT = 4,
  /**
   * A code file cannot be read or written, or could mean more than one code.
   */
  POLAR_ERROR_FILE = 5,
  /**
   * The library has a fault. Free the handle, and please report the message.
   */
  POLAR_ERROR_INTERNAL = 6,
} polar_status;

/**
 * All that the two ends of a link share: the frozen set, the CRC, the precoder, the encoding, the
 * number of bits sent and their order.
 */
typedef struct polar_code polar_code;

/**
 * The decoder of one code, for one type of LLR.
 */
typedef struct polar_decoder polar_decoder;

/**
 * The encoder of one code.
 */
typedef struct polar_encoder polar_encoder;

/**
 * A control channel of 5G NR (TS 38.212), from its payload to its rate-matched bits.
 */
typedef struct polar_nr_chain polar_nr_chain;

/**
 * A list decoder for every chain, for one type of LLR.
 */
typedef struct polar_nr_decoder polar_nr_decoder;

/**
 * A place where DCI may have been sent, and its size.
 */
typedef struct polar_nr_candidate {
  /**
   * The index of its first CCE.
   */
  size_t first_cce;
  /**
   * The aggregation level, which is its number of CCEs: 1, 2, 4, 8 or 16.
   */
  size_t level;
  /**
   * A, the number of bits in its payload.
   */
  size_t payload_len;
} polar_nr_candidate;

/**
 * What a block's scrambling (TS 38.211) depends on. A field that its channel does not use must be 0.
 */
typedef struct polar_nr_scrambling {
  /**
   * The scrambling identity, or else the cell id; for the broadcast channel, always the cell id.
   */
  uint16_t n_id;
  /**
   * For DCI and UCI: the C-RNTI, where the standard scrambles with it.
   */
  uint16_t n_rnti;
  /**
   * For the broadcast channel: the index of the SS/PBCH block.
   */
  uint8_t ssb;
} polar_nr_scrambling;

/**
 * DCI that a blind search found.
 */
typedef struct polar_nr_grant {
  /**
   * Where it was found.
   */
  struct polar_nr_candidate candidate;
  /**
   * Its fit, to compare with `polar_nr_fit_threshold`.
   */
  float fit;
  /**
   * The RNTI with which it passed its CRC.
   */
  uint16_t rnti;
  /**
   * Its `candidate.payload_len` bits, and then zeros.
   */
  uint8_t payload[140];
} polar_nr_grant;

/**
 * All of a chain but its sizes. The fields of other channels are not read.
 */
typedef struct polar_nr_block {
  /**
   * `POLAR_NR_DCI`, `POLAR_NR_BCH`, `POLAR_NR_MIB` or `POLAR_NR_UCI`.
   */
  int channel;
  /**
   * For DCI.
   */
  uint16_t rnti;
  /**
   * For a MIB.
   */
  uint16_t cell_id;
  /**
   * For a MIB: 4, 8 or 64.
   */
  size_t l_max;
  /**
   * For UCI: the bits in a symbol, or 0 for the default.
   */
  size_t qm;
  /**
   * NULL if the LLRs are not scrambled.
   */
  const struct polar_nr_scrambling *scrambling;
} polar_nr_block;

/**
 * The fields in the 32 bits that a chain from `polar_nr_mib` carries.
 */
typedef struct polar_nr_mib_payload {
  /**
   * The BCCH-BCH message, its first bit on top of the first byte.
   */
  uint8_t message[3];
  /**
   * The system frame number. Its six high bits are read from the message, and never written to it.
   */
  uint16_t frame_number;
  /**
   * Whether the block is in the second half of its frame.
   */
  bool half_frame;
  /**
   * With `l_max` = 64, bits 5 to 3 of the block's index; otherwise the top bit of `k_SSB`, times 4.
   */
  uint8_t ssb_bits;
} polar_nr_mib_payload;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The library's version, such as "0.1.0".
 */
const char *polar_version(void);

/**
 * Designs the code of length `n` with `k` information bits, those of the CRC included.
 *
 * `length` is the number of bits sent, or 0 for all. `crc` is as in `polar_code_set_crc`, or NULL.
 * `method` is "5g", "ga", "tal-vardy", "bec" or "rm". `channel` says what `parameter` is: "ebn0" (in
 * dB, per message bit), "sigma", "erasure" or "crossover"; it is NULL for "5g", and may be for "rm".
 */
enum polar_status polar_code_construct(size_t n,
                                       size_t k,
                                       size_t length,
                                       const char *crc,
                                       const char *method,
                                       const char *channel,
                                       double parameter,
                                       struct polar_code **code);

/**
 * The code of length `n` with these frozen positions, counted from 0, in any order.
 */
enum polar_status polar_code_from_frozen(size_t n,
                                         const size_t *frozen,
                                         size_t frozen_len,
                                         struct polar_code **code);

/**
 * Reads a code file whose meaning is plain from its content, as `polar_code_read` does.
 */
enum polar_status polar_code_from_file(const char *path, struct polar_code **code);

/**
 * Reads a code file, given what it does not say itself. `n` and `k` may be 0, and `format`, such
 * as "info-mask", may be NULL. `bit_reversed` is 1 if the file's positions are, 0 if they are meant
 * as stored, and -1 if that is not known.
 *
 * After `POLAR_OK`, `polar_last_error` gives the reader's warnings, a line each, or "".
 */
enum polar_status polar_code_read(const char *path,
                                  size_t n,
                                  size_t k,
                                  const char *format,
                                  int bit_reversed,
                                  struct polar_code **code);

/**
 * Writes all of the code as text, which `polar_code_from_file`, the command and the macro read.
 */
enum polar_status polar_code_save(const struct polar_code *code, const char *path);

/**
 * Puts a CRC after each message: "crc6", "crc11", "crc16", "crc24a", "crc24b", "crc24c", "crc32",
 * a catalogue name such as "CRC-16/IBM-3740", a width and a polynomial without its top term such as
 * "32:0x04c11db7", or "none". Under a reflected CRC, packed messages have their first bit lowest.
 *
 * After `POLAR_OK`, `polar_last_error` gives a warning if the polynomial is even, or "".
 */
enum polar_status polar_code_set_crc(struct polar_code *code, const char *crc);

/**
 * Makes it a PAC code, with a polynomial in octal such as "0o133", or a plain one with "none".
 */
enum polar_status polar_code_set_precoder(struct polar_code *code, const char *precoder);

/**
 * Chooses whether the message is the codeword's bits at the information positions.
 */
enum polar_status polar_code_set_systematic(struct polar_code *code, bool systematic);

/**
 * Sends only the first `length` bits. Every position from there up must be frozen.
 */
enum polar_status polar_code_set_length(struct polar_code *code, size_t length);

/**
 * Chooses the order of a codeword's bits: "natural", or "bit-reversed" as in GNU Radio.
 */
enum polar_status polar_code_set_codeword_order(struct polar_code *code, const char *order);

/**
 * N, a power of two; 0 for NULL.
 */
size_t polar_code_n(const struct polar_code *code);

/**
 * The number of information positions, those of the CRC included; 0 for NULL.
 */
size_t polar_code_k(const struct polar_code *code);

/**
 * The number of bits in a message; 0 for NULL.
 */
size_t polar_code_message_len(const struct polar_code *code);

/**
 * The number of bits in a codeword as it is sent, and of LLRs in a frame; 0 for NULL.
 */
size_t polar_code_length(const struct polar_code *code);

/**
 * Whether `index` is a frozen position; false past the end, and for NULL.
 */
bool polar_code_is_frozen(const struct polar_code *code, size_t index);

/**
 * Frees a code. NULL is allowed.
 */
void polar_code_free(struct polar_code *code);

/**
 * Makes a decoder for the code as it is now, and allocates its memory.
 *
 * `llr_type` is `POLAR_F32` or `POLAR_I8`. `list_size` is 1 for SC, or 2, 4, ... 256. An `adaptive`
 * decoder tries SC first, and longer lists only while the CRC fails.
 */
enum polar_status polar_decoder_new(const struct polar_code *code,
                                    int llr_type,
                                    size_t list_size,
                                    bool adaptive,
                                    struct polar_decoder **decoder);

/**
 * `polar_decoder_new` with every setting.
 *
 * `algorithm` is "sc", or as "list 8", "adaptive 32" or "scan 2", with its iterations. `precision`
 * is `POLAR_AS_GIVEN`, `POLAR_SCALED` or `POLAR_FITTED`, and only the second uses `scale`. `backend`
 * is NULL for the widest, or "portable", "sse2", "sse4.1", "avx2", "avx512" or "neon".
 */
enum polar_status polar_decoder_build(const struct polar_code *code,
                                      int llr_type,
                                      const char *algorithm,
                                      int precision,
                                      float scale,
                                      const char *backend,
                                      struct polar_decoder **decoder);

/**
 * Frees a decoder. NULL is allowed.
 */
void polar_decoder_free(struct polar_decoder *decoder);

/**
 * Decodes one frame. If its CRC fails, this gives `POLAR_ERROR_CRC` and the best guess.
 */
enum polar_status polar_decode_f32(struct polar_decoder *decoder,
                                   const float *llrs,
                                   size_t llrs_len,
                                   uint8_t *message,
                                   size_t message_len);

/**
 * `polar_decode_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_decode_i8(struct polar_decoder *decoder,
                                  const int8_t *llrs,
                                  size_t llrs_len,
                                  uint8_t *message,
                                  size_t message_len);

/**
 * Like `polar_decode_f32`, to eight bits a byte, the first in the top bit.
 */
enum polar_status polar_decode_packed_f32(struct polar_decoder *decoder,
                                          const float *llrs,
                                          size_t llrs_len,
                                          uint8_t *message,
                                          size_t message_len);

/**
 * `polar_decode_packed_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_decode_packed_i8(struct polar_decoder *decoder,
                                         const int8_t *llrs,
                                         size_t llrs_len,
                                         uint8_t *message,
                                         size_t message_len);

/**
 * Like `polar_decode_f32`, to the bits of the codeword as they were sent.
 */
enum polar_status polar_decode_codeword_f32(struct polar_decoder *decoder,
                                            const float *llrs,
                                            size_t llrs_len,
                                            uint8_t *codeword,
                                            size_t codeword_len);

/**
 * `polar_decode_codeword_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_decode_codeword_i8(struct polar_decoder *decoder,
                                           const int8_t *llrs,
                                           size_t llrs_len,
                                           uint8_t *codeword,
                                           size_t codeword_len);

/**
 * Decodes any number of frames, back to back, which is faster for short codes.
 *
 * `passed` gets 1 for each frame that passes its CRC, or has none, and else 0; a failure is then no
 * error. With NULL and 0 in its place, any failure gives `POLAR_ERROR_CRC` after all are decoded.
 */
enum polar_status polar_decode_batch_f32(struct polar_decoder *decoder,
                                         const float *llrs,
                                         size_t llrs_len,
                                         uint8_t *messages,
                                         size_t messages_len,
                                         uint8_t *passed,
                                         size_t passed_len);

/**
 * `polar_decode_batch_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_decode_batch_i8(struct polar_decoder *decoder,
                                        const int8_t *llrs,
                                        size_t llrs_len,
                                        uint8_t *messages,
                                        size_t messages_len,
                                        uint8_t *passed,
                                        size_t passed_len);

/**
 * Finds the frame of bits that has this syndrome, from the LLRs of a noisy copy of it.
 * A decoder's first such call allocates room for N more LLRs.
 */
enum polar_status polar_decode_coset_f32(struct polar_decoder *decoder,
                                         const float *llrs,
                                         size_t llrs_len,
                                         const uint8_t *syndrome,
                                         size_t syndrome_len,
                                         uint8_t *codeword,
                                         size_t codeword_len);

/**
 * `polar_decode_coset_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_decode_coset_i8(struct polar_decoder *decoder,
                                        const int8_t *llrs,
                                        size_t llrs_len,
                                        const uint8_t *syndrome,
                                        size_t syndrome_len,
                                        uint8_t *codeword,
                                        size_t codeword_len);

/**
 * Like `polar_decode_coset_f32`, to the message that `polar_encode_coset` was given.
 */
enum polar_status polar_decode_coset_message_f32(struct polar_decoder *decoder,
                                                 const float *llrs,
                                                 size_t llrs_len,
                                                 const uint8_t *syndrome,
                                                 size_t syndrome_len,
                                                 uint8_t *message,
                                                 size_t message_len);

/**
 * `polar_decode_coset_message_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_decode_coset_message_i8(struct polar_decoder *decoder,
                                                const int8_t *llrs,
                                                size_t llrs_len,
                                                const uint8_t *syndrome,
                                                size_t syndrome_len,
                                                uint8_t *message,
                                                size_t message_len);

/**
 * Decodes a frame with the full list, and writes all of it, best first: `list_size` messages back to
 * back, their metrics, and 1 for each that passes the CRC. `*paths` gets the number of them that
 * are filled. A metric is the sum of the magnitudes of the LLRs that the path contradicts.
 */
enum polar_status polar_decode_list_f32(struct polar_decoder *decoder,
                                        const float *llrs,
                                        size_t llrs_len,
                                        uint8_t *messages,
                                        size_t messages_len,
                                        float *metrics,
                                        uint8_t *passed,
                                        size_t list_size,
                                        size_t *paths);

/**
 * `polar_decode_list_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_decode_list_i8(struct polar_decoder *decoder,
                                       const int8_t *llrs,
                                       size_t llrs_len,
                                       uint8_t *messages,
                                       size_t messages_len,
                                       float *metrics,
                                       uint8_t *passed,
                                       size_t list_size,
                                       size_t *paths);

/**
 * Decodes a frame by SCAN into LLRs: in `extrinsic` what the code and the rest of the frame say of
 * each bit sent, and in `message_llrs` one for each bit of the message. Both are also written if the
 * signs of the second fail the CRC, which gives `POLAR_ERROR_CRC`.
 */
enum polar_status polar_decode_soft_f32(struct polar_decoder *decoder,
                                        const float *llrs,
                                        size_t llrs_len,
                                        float *extrinsic,
                                        size_t extrinsic_len,
                                        float *message_llrs,
                                        size_t message_llrs_len);

/**
 * Makes an encoder for the code as it is now.
 */
enum polar_status polar_encoder_new(const struct polar_code *code, struct polar_encoder **encoder);

/**
 * Encodes one message, and appends its CRC if the code has one.
 */
enum polar_status polar_encode(struct polar_encoder *encoder,
                               const uint8_t *message,
                               size_t message_len,
                               uint8_t *codeword,
                               size_t codeword_len);

/**
 * Like `polar_encode`, for a message of eight bits a byte, the first in the top bit.
 */
enum polar_status polar_encode_packed(struct polar_encoder *encoder,
                                      const uint8_t *message,
                                      size_t message_len,
                                      uint8_t *codeword,
                                      size_t codeword_len);

/**
 * Like `polar_encode`, to the word that has this syndrome: for a code without a CRC, with these
 * values in place of the frozen zeros.
 */
enum polar_status polar_encode_coset(struct polar_encoder *encoder,
                                     const uint8_t *message,
                                     size_t message_len,
                                     const uint8_t *syndrome,
                                     size_t syndrome_len,
                                     uint8_t *codeword,
                                     size_t codeword_len);

/**
 * Gives the syndrome of any frame of bits, for `polar_decode_coset_f32`. It has as many bits as the
 * frame, less those of a message.
 */
enum polar_status polar_syndrome(struct polar_encoder *encoder,
                                 const uint8_t *bits,
                                 size_t bits_len,
                                 uint8_t *syndrome,
                                 size_t syndrome_len);

/**
 * Frees an encoder. NULL is allowed.
 */
void polar_encoder_free(struct polar_encoder *encoder);

/**
 * Stores in `*fit` the cosine between a frame's LLRs and the signs of `codeword`, which is its
 * decoded message encoded again. It is 1 without noise, on any scale.
 */
enum polar_status polar_fit_f32(const float *llrs,
                                size_t llrs_len,
                                const uint8_t *codeword,
                                size_t codeword_len,
                                float *fit);

/**
 * `polar_fit_f32` for `int8_t`.
 */
enum polar_status polar_fit_i8(const int8_t *llrs,
                               size_t llrs_len,
                               const uint8_t *codeword,
                               size_t codeword_len,
                               float *fit);

/**
 * Multiplies LLRs by `scale`, and rounds them into -127 to 127. For true LLRs, 4 is a good scale.
 */
enum polar_status polar_quantize(float scale,
                                 const float *llrs,
                                 size_t llrs_len,
                                 int8_t *quantized,
                                 size_t quantized_len);

/**
 * Stores in `*scale` the scale that suits LLRs like these, for `polar_quantize` or `POLAR_SCALED`.
 * Give it some thousands, on whatever scale they are.
 */
enum polar_status polar_fit_scale(const float *llrs, size_t llrs_len, float *scale);

/**
 * Decodes `passed_len` blocks that lie back to back, faster than one by one, and sets each of
 * `passed` to 1 or 0. If any block fails, this gives `POLAR_ERROR_CRC`.
 */
enum polar_status polar_nr_decode_batch_f32(struct polar_nr_decoder *decoder,
                                            const struct polar_nr_chain *chain,
                                            const float *llrs,
                                            size_t llrs_len,
                                            uint8_t *payloads,
                                            size_t payloads_len,
                                            uint8_t *passed,
                                            size_t passed_len);

/**
 * `polar_nr_decode_batch_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_nr_decode_batch_i8(struct polar_nr_decoder *decoder,
                                           const struct polar_nr_chain *chain,
                                           const int8_t *llrs,
                                           size_t llrs_len,
                                           uint8_t *payloads,
                                           size_t payloads_len,
                                           uint8_t *passed,
                                           size_t passed_len);

/**
 * `polar_nr_decode_batch_f32` for a decoder of `POLAR_I16`.
 */
enum polar_status polar_nr_decode_batch_i16(struct polar_nr_decoder *decoder,
                                            const struct polar_nr_chain *chain,
                                            const int16_t *llrs,
                                            size_t llrs_len,
                                            uint8_t *payloads,
                                            size_t payloads_len,
                                            uint8_t *passed,
                                            size_t passed_len);

/**
 * Tries all `candidates` of a search space for `rntis`, writes the grants by rising first CCE, and
 * stores their number in `*found`. Room for one grant for each CCE is always enough.
 *
 * `llrs` holds the CCEs in order, `POLAR_NR_CCE_LENGTH` values each. `scrambling` may be NULL.
 * To accept any RNTI, pass NULL with the length `POLAR_ALL_RNTIS`; a length of 0 accepts none.
 *
 * Of two overlapping grants it drops the one whose fit noise is likelier to reach, if they are the
 * same, if they start at the same CCE, or if it lies within the other, whose word fits its
 * LLRs at least half as well.
 */
enum polar_status polar_nr_blind_search_f32(struct polar_nr_decoder *decoder,
                                            const float *llrs,
                                            size_t llrs_len,
                                            const struct polar_nr_candidate *candidates,
                                            size_t candidates_len,
                                            const struct polar_nr_scrambling *scrambling,
                                            const uint16_t *rntis,
                                            size_t rntis_len,
                                            struct polar_nr_grant *grants,
                                            size_t grants_len,
                                            size_t *found);

/**
 * `polar_nr_blind_search_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_nr_blind_search_i8(struct polar_nr_decoder *decoder,
                                           const int8_t *llrs,
                                           size_t llrs_len,
                                           const struct polar_nr_candidate *candidates,
                                           size_t candidates_len,
                                           const struct polar_nr_scrambling *scrambling,
                                           const uint16_t *rntis,
                                           size_t rntis_len,
                                           struct polar_nr_grant *grants,
                                           size_t grants_len,
                                           size_t *found);

/**
 * `polar_nr_blind_search_f32` for a decoder of `POLAR_I16`.
 */
enum polar_status polar_nr_blind_search_i16(struct polar_nr_decoder *decoder,
                                            const int16_t *llrs,
                                            size_t llrs_len,
                                            const struct polar_nr_candidate *candidates,
                                            size_t candidates_len,
                                            const struct polar_nr_scrambling *scrambling,
                                            const uint16_t *rntis,
                                            size_t rntis_len,
                                            struct polar_nr_grant *grants,
                                            size_t grants_len,
                                            size_t *found);

/**
 * `polar_nr_decode_f32` with no chain: A is `payload_len`, and E is `llrs_len`. Unless `fit` is
 * NULL, the block's fit is stored there, also if it fails.
 *
 * The decoder keeps the codes of the 64 sizes that it used last, in under 1.5 MB. A size of UCI
 * that is not among them allocates.
 */
enum polar_status polar_nr_decode_block_f32(struct polar_nr_decoder *decoder,
                                            const struct polar_nr_block *block,
                                            const float *llrs,
                                            size_t llrs_len,
                                            uint8_t *payload,
                                            size_t payload_len,
                                            float *fit);

/**
 * `polar_nr_decode_block_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_nr_decode_block_i8(struct polar_nr_decoder *decoder,
                                           const struct polar_nr_block *block,
                                           const int8_t *llrs,
                                           size_t llrs_len,
                                           uint8_t *payload,
                                           size_t payload_len,
                                           float *fit);

/**
 * `polar_nr_decode_block_f32` for a decoder of `POLAR_I16`.
 */
enum polar_status polar_nr_decode_block_i16(struct polar_nr_decoder *decoder,
                                            const struct polar_nr_block *block,
                                            const int16_t *llrs,
                                            size_t llrs_len,
                                            uint8_t *payload,
                                            size_t payload_len,
                                            float *fit);

/**
 * Downlink control information of A = `payload_len` bits, sent as E = `length`.
 */
enum polar_status polar_nr_dci(size_t payload_len,
                               size_t length,
                               uint16_t rnti,
                               struct polar_nr_chain **chain);

/**
 * The broadcast channel, from its 32 bits after interleaving and scrambling to 864.
 */
enum polar_status polar_nr_bch(struct polar_nr_chain **chain);

/**
 * The broadcast channel with its payload's interleaving and scrambling. `l_max` is 4, 8 or 64.
 */
enum polar_status polar_nr_mib(uint16_t cell_id, size_t l_max, struct polar_nr_chain **chain);

/**
 * Uplink control information of A = `payload_len` bits, sent as E = `length`. `qm` is the number of
 * bits in a symbol, which matters only for A = 1 and 2; or 0 for the default.
 */
enum polar_status polar_nr_uci(size_t payload_len,
                               size_t length,
                               size_t qm,
                               struct polar_nr_chain **chain);

/**
 * Changes the RNTI of a chain of DCI, which needs no set-up.
 */
enum polar_status polar_nr_chain_set_rnti(struct polar_nr_chain *chain, uint16_t rnti);

/**
 * Makes a chain scramble and descramble as the PDCCH, the PBCH or PUCCH formats 2 to 4 do; NULL
 * stops that. It allocates nothing, so it may change for each block.
 */
enum polar_status polar_nr_chain_set_scrambling(struct polar_nr_chain *chain,
                                                const struct polar_nr_scrambling *scrambling);

/**
 * A, the number of bits in a payload; 0 for NULL.
 */
size_t polar_nr_chain_payload_len(const struct polar_nr_chain *chain);

/**
 * E, the number of bits sent; 0 for NULL.
 */
size_t polar_nr_chain_length(const struct polar_nr_chain *chain);

/**
 * Encodes A bits into E.
 */
enum polar_status polar_nr_encode(const struct polar_nr_chain *chain,
                                  const uint8_t *payload,
                                  size_t payload_len,
                                  uint8_t *codeword,
                                  size_t codeword_len);

/**
 * Maps each two bits to a QPSK symbol of unit energy. `parts` gets the real and the imaginary part
 * of each in turn, as an array of `float complex` has them, so its length is that of `bits`.
 */
enum polar_status polar_nr_qpsk(const uint8_t *bits,
                                size_t bits_len,
                                float *parts,
                                size_t parts_len);

/**
 * Frees a chain. NULL is allowed.
 */
void polar_nr_chain_free(struct polar_nr_chain *chain);

/**
 * Decodes E LLRs into A bits. If the block fails, this gives `POLAR_ERROR_CRC` and the best guess.
 * QPSK symbols are LLRs as they stand: pass the real and imaginary parts in turn.
 */
enum polar_status polar_nr_decode_f32(struct polar_nr_decoder *decoder,
                                      const struct polar_nr_chain *chain,
                                      const float *llrs,
                                      size_t llrs_len,
                                      uint8_t *payload,
                                      size_t payload_len);

/**
 * `polar_nr_decode_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_nr_decode_i8(struct polar_nr_decoder *decoder,
                                     const struct polar_nr_chain *chain,
                                     const int8_t *llrs,
                                     size_t llrs_len,
                                     uint8_t *payload,
                                     size_t payload_len);

/**
 * `polar_nr_decode_f32` for a decoder of `POLAR_I16`.
 */
enum polar_status polar_nr_decode_i16(struct polar_nr_decoder *decoder,
                                      const struct polar_nr_chain *chain,
                                      const int16_t *llrs,
                                      size_t llrs_len,
                                      uint8_t *payload,
                                      size_t payload_len);

/**
 * Decodes DCI for any of `rntis` in one pass, and stores the one found in `*rnti`; or gives
 * `POLAR_ERROR_CRC`. NULL and `POLAR_ALL_RNTIS` accept any RNTI, for which a list of 8 passes noise
 * 3% of the time.
 */
enum polar_status polar_nr_search_f32(struct polar_nr_decoder *decoder,
                                      const struct polar_nr_chain *chain,
                                      const float *llrs,
                                      size_t llrs_len,
                                      const uint16_t *rntis,
                                      size_t rntis_len,
                                      uint8_t *payload,
                                      size_t payload_len,
                                      uint16_t *rnti);

/**
 * `polar_nr_search_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_nr_search_i8(struct polar_nr_decoder *decoder,
                                     const struct polar_nr_chain *chain,
                                     const int8_t *llrs,
                                     size_t llrs_len,
                                     const uint16_t *rntis,
                                     size_t rntis_len,
                                     uint8_t *payload,
                                     size_t payload_len,
                                     uint16_t *rnti);

/**
 * `polar_nr_search_f32` for a decoder of `POLAR_I16`.
 */
enum polar_status polar_nr_search_i16(struct polar_nr_decoder *decoder,
                                      const struct polar_nr_chain *chain,
                                      const int16_t *llrs,
                                      size_t llrs_len,
                                      const uint16_t *rntis,
                                      size_t rntis_len,
                                      uint8_t *payload,
                                      size_t payload_len,
                                      uint16_t *rnti);

/**
 * Makes a decoder, and allocates all that it will need.
 *
 * `llr_type` is `POLAR_F32`, `POLAR_I8` or `POLAR_I16`. The usual `list_size` is 8. An `adaptive`
 * decoder tries the list only where SC fails.
 */
enum polar_status polar_nr_decoder_new(int llr_type,
                                       size_t list_size,
                                       bool adaptive,
                                       struct polar_nr_decoder **decoder);

/**
 * `polar_nr_decoder_new` with any of `POLAR_NR_ADAPTIVE`, `POLAR_NR_STRICT` and `POLAR_NR_NEGATE`,
 * joined by `|`.
 */
enum polar_status polar_nr_decoder_with_flags(int llr_type,
                                              size_t list_size,
                                              uint32_t flags,
                                              struct polar_nr_decoder **decoder);

/**
 * Frees a decoder. NULL is allowed.
 */
void polar_nr_decoder_free(struct polar_nr_decoder *decoder);

/**
 * Stores in `*fit` how well a decoded payload, encoded again, agrees with its LLRs: 1 without
 * noise. After a search, first give the chain the RNTI that was found.
 */
enum polar_status polar_nr_fit_f32(struct polar_nr_decoder *decoder,
                                   const struct polar_nr_chain *chain,
                                   const float *llrs,
                                   size_t llrs_len,
                                   const uint8_t *payload,
                                   size_t payload_len,
                                   float *fit);

/**
 * `polar_nr_fit_f32` for a decoder of `POLAR_I8`.
 */
enum polar_status polar_nr_fit_i8(struct polar_nr_decoder *decoder,
                                  const struct polar_nr_chain *chain,
                                  const int8_t *llrs,
                                  size_t llrs_len,
                                  const uint8_t *payload,
                                  size_t payload_len,
                                  float *fit);

/**
 * `polar_nr_fit_f32` for a decoder of `POLAR_I16`.
 */
enum polar_status polar_nr_fit_i16(struct polar_nr_decoder *decoder,
                                   const struct polar_nr_chain *chain,
                                   const int16_t *llrs,
                                   size_t llrs_len,
                                   const uint8_t *payload,
                                   size_t payload_len,
                                   float *fit);

/**
 * Stores in `*threshold` the fit that Gaussian noise exceeds with a probability of at most
 * `false_alarm_rate`, in a block of these sizes, for any of `rntis` RNTIs (1 if it is no DCI).
 */
enum polar_status polar_nr_fit_threshold(size_t payload_len,
                                         size_t length,
                                         size_t rntis,
                                         double false_alarm_rate,
                                         float *threshold);

/**
 * Writes the 32 bits of a MIB's fields.
 */
enum polar_status polar_nr_mib_to_bits(const struct polar_nr_mib_payload *fields,
                                       uint8_t *bits,
                                       size_t bits_len);

/**
 * Reads the fields of a decoded MIB's 32 bits.
 */
enum polar_status polar_nr_mib_from_bits(const uint8_t *bits,
                                         size_t bits_len,
                                         struct polar_nr_mib_payload *fields);

/**
 * The cause and the remedy of this thread's last failure, in UTF-8; never NULL. The text changes
 * with the thread's next failure, and ends with the thread.
 */
const char *polar_last_error(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* POLAR_H */
