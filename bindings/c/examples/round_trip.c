/* cc round_trip.c $(pkg-config --cflags --libs polar) */
#include <polar.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(polar_status status) {
  if (status != POLAR_OK) {
    fprintf(stderr, "%s\n", polar_last_error());
    exit(1);
  }
}

int main(void) {
  polar_code *code;
  polar_encoder *encoder;
  polar_decoder *decoder;
  check(polar_code_construct(1024, 523, 0, "crc11", "5g", NULL, 0, &code));
  check(polar_encoder_new(code, &encoder));
  check(polar_decoder_new(code, POLAR_F32, 8, true, &decoder)); /* an adaptive list of 8 */
  polar_code_free(code);

  uint8_t message[512] = {1, 0, 1, 1}, codeword[1024], decoded[512];
  float llrs[1024];
  check(polar_encode(encoder, message, 512, codeword, 1024));
  for (int i = 0; i < 1024; i++) llrs[i] = codeword[i] ? -4.0f : 4.0f;
  llrs[7] = -llrs[7]; /* a bit arrives wrong */
  check(polar_decode_f32(decoder, llrs, 1024, decoded, 512));

  polar_encoder_free(encoder);
  polar_decoder_free(decoder);
  return memcmp(decoded, message, 512) != 0;
}
