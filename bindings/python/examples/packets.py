"""Packets through a noisy link, from PDU to PDU. Run it with GNU Radio's Python."""

import time

import pmt
from gnuradio import analog, blocks, digital, gr, pdu

import polar_fec as pf
from polar_fec.gnuradio import CRC_FAILED, Decoder, Encoder

LENGTH = "packet_len"
TEXTS = [b"one frame", b"a packet that takes three whole frames"]
CODE = pf.Code.construct(256, 128 + 16, "5g", crc="crc16")
FRAME_BYTES = CODE.message_len // 8


def main() -> None:
    graph, channel, store = gr.top_block(), blocks.add_ff(), blocks.message_debug()
    source = pdu.pdu_to_tagged_stream(gr.types.byte_t, LENGTH)
    sink = pdu.tagged_stream_to_pdu(gr.types.byte_t, LENGTH)
    unpack = blocks.repack_bits_bb(8, 1, LENGTH, False, gr.GR_MSB_FIRST)
    pack = blocks.repack_bits_bb(1, 8, LENGTH, True, gr.GR_MSB_FIRST)
    graph.connect(source, unpack, Encoder(CODE), digital.chunks_to_symbols_bf([-1, 1]), channel)
    graph.connect(analog.noise_source_f(analog.GR_GAUSSIAN, 0.6, 1), (channel, 1))
    graph.connect(channel, Decoder(CODE, list_size=8), pack, sink)
    graph.msg_connect(sink, "pdus", store, "store")

    graph.start()
    for text in TEXTS:
        # Only whole frames are encoded, so the end of a packet would otherwise wait for the next.
        padded = list(text + bytes(-len(text) % FRAME_BYTES))
        packet = pmt.cons(pmt.make_dict(), pmt.init_u8vector(len(padded), padded))
        source.to_basic_block()._post(pmt.intern("pdus"), packet)
    deadline = time.monotonic() + 60
    while store.num_messages() < len(TEXTS) and time.monotonic() < deadline:
        time.sleep(0.01)
    graph.stop()
    graph.wait()

    for index in range(store.num_messages()):
        packet = store.get_message(index)
        failed = pmt.dict_has_key(pmt.car(packet), pmt.intern(CRC_FAILED))
        text = bytes(pmt.u8vector_elements(pmt.cdr(packet))).rstrip(b"\0")
        print("failed:" if failed else "passed:", text.decode(errors="replace"))


if __name__ == "__main__":
    main()
