id: polar_fec_encoder
label: Polar FEC Encoder
category: '[Polar FEC]'
flags: [python]

parameters:
- id: code
  label: Code
  dtype: raw
  default: polar_fec.Code.construct(1024, 512, '5g')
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
- {domain: stream, dtype: byte}

outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ isinstance(code, polar_fec.Code) }

templates:
  imports: import polar_fec.gnuradio
  make: >-
    polar_fec.gnuradio.Encoder(${code}, codeword_order='${codeword_order}',
    frozen_values=${frozen_values}, length_tag=${length_tag})

documentation: |-
  Message bits in, codeword bits out, one a byte. By default it agrees with GNU Radio's polar blocks.

  Code: polar_fec.Code.construct(1024, 523, '5g', crc='crc11'), polar_fec.Code.from_file(path) or polar_fec.Code.from_frozen(n, frozen_bit_positions). Put it in a Variable to share it.

file_format: 1
