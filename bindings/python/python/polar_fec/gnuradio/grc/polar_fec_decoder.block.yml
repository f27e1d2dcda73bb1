id: polar_fec_decoder
label: Polar FEC Decoder
category: '[Polar FEC]'
flags: [python]

parameters:
- id: code
  label: Code
  dtype: raw
  default: polar_fec.Code.construct(1024, 512, '5g')
- id: list_size
  label: List Size
  dtype: int
  default: '1'
- id: adaptive
  label: Adaptive
  dtype: bool
  default: 'False'
  hide: part
- id: positive_bit
  label: A Positive LLR Means
  dtype: enum
  options: ['1', '0']
  option_labels: [1 (GNU Radio), '0']
  hide: part
- id: codeword_order
  label: Codeword Order
  dtype: enum
  options: [bit-reversed, natural]
  option_labels: [Bit-reversed (GNU Radio), Natural]
  hide: part
- id: frozen_values
  label: Frozen Bit Values
  dtype: raw
  default: '[]'
  hide: part
- id: length_tag
  label: Length Tag
  dtype: string
  default: packet_len
  hide: part

inputs:
- {domain: stream, dtype: float}

outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ isinstance(code, polar_fec.Code) }
- ${ list_size in (1, 2, 4, 8, 16, 32, 64, 128, 256) }

templates:
  imports: import polar_fec.gnuradio
  make: >-
    polar_fec.gnuradio.Decoder(${code}, ${list_size}, adaptive=${adaptive},
    positive_bit=${positive_bit}, codeword_order='${codeword_order}',
    frozen_values=${frozen_values}, length_tag=${length_tag})

documentation: |-
  LLRs in, message bits out, one a byte. The first bit of a message that failed its CRC has the tag crc_failed.

  Code: as for the Polar FEC Encoder.
  List Size: 1 is successive cancellation.
  Adaptive: use the list only on frames whose CRC fails without it.

file_format: 1
