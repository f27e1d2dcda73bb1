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
 * The length that makes NULL the set of all RNTIs. A length of 0 is the empty set.
 */
#define POLAR_ALL_RNTIS 65536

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
   * A code file cannot be read, or could mean more than one code.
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
 * Frees a decoder. NULL is allowed.
 */
void polar_decoder_free(struct polar_decoder *decoder);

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
 * Multiplies LLRs by `scale`, and rounds them into -127 to 127. For true LLRs, 4 is a good scale.
 */
enum polar_status polar_quantize(float scale,
                                 const float *llrs,
                                 size_t llrs_len,
                                 int8_t *quantized,
                                 size_t quantized_len);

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
 * Frees a chain. NULL is allowed.
 */
void polar_nr_chain_free(struct polar_nr_chain *chain);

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
 * Decodes E LLRs into A bits. If the block fails, this gives `POLAR_ERROR_CRC` and the best guess.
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
 * Frees a decoder. NULL is allowed.
 */
void polar_nr_decoder_free(struct polar_nr_decoder *decoder);

/**
 * The cause and the remedy of this thread's last failure, in UTF-8; never NULL. The text changes
 * with the thread's next failure, and ends with the thread.
 */
const char *polar_last_error(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* POLAR_H */
