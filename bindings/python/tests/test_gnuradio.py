import gc
import os
import re
import runpy
import subprocess
import sys
import weakref
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracle import frame_errors, link, random_bits

import polar_fec as pf

if not os.environ.get("POLAR_REQUIRE_GNURADIO"):
    pytest.importorskip("gnuradio", reason="this Python has no GNU Radio")

import pmt
from gnuradio import analog, blocks, digital, fec, gr, pdu

from polar_fec.gnuradio import CRC_FAILED, Decoder, Encoder

CODE = pf.Code.construct(256, 128, "5g")
SIZES = CODE.n, CODE.k, CODE.frozen.tolist()
ZEROS, VALUES = [0] * 128, random_bits(128, seed=4).tolist()
# GNU Radio's adder drops a tail that does not fill a vector register.
MESSAGES = random_bits(304, 128)
PACKAGE = Path(__file__).parents[1]


def run(source, *middle):
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(source, *middle, sink)
    graph.run()
    return sink


def send(encoder, decoder, messages=MESSAGES):
    """Through BPSK with GNU Radio's sign, and noise that flips about 2% of the bits."""
    graph, add = gr.top_block(), blocks.add_ff()
    symbols = digital.chunks_to_symbols_bf([-1.0, 1.0])
    sent, received, decoded = blocks.vector_sink_b(), blocks.vector_sink_f(), blocks.vector_sink_b()
    graph.connect(blocks.vector_source_b(messages.ravel().tolist()), encoder, symbols, add)
    graph.connect(analog.noise_source_f(analog.GR_GAUSSIAN, 0.5, 1), (add, 1))
    graph.connect(add, decoder, decoded)
    graph.connect(encoder, sent)
    graph.connect(add, received)
    graph.run()
    assert np.mean((np.array(received.data()) > 0) != sent.data()) > 0.01
    assert_array_equal(decoded.data(), messages.ravel())


def their_encoder(definition):
    return fec.extended_encoder(definition, None, "11")


@pytest.mark.parametrize("values", [ZEROS, VALUES], ids=["zeros", "values"])
@pytest.mark.parametrize("list_size", [1, 8])
def test_from_their_encoder_into_our_decoder(list_size, values):
    encoder = their_encoder(fec.polar_encoder.make(*SIZES, values, False))
    send(encoder, Decoder(CODE, list_size, frozen_values=values))


@pytest.mark.parametrize("values", [ZEROS, VALUES], ids=["zeros", "values"])
def test_from_our_encoder_into_their_decoders(values):
    definitions = (
        fec.polar_decoder_sc.make(*SIZES, values),
        fec.polar_decoder_sc_list.make(4, *SIZES, values),
    )
    for definition in definitions:
        send(Encoder(CODE, frozen_values=values), fec.extended_decoder(definition, None))


def test_their_systematic_blocks_both_ways():
    code = CODE.replace(systematic=True)
    send(their_encoder(fec.polar_encoder_systematic.make(*SIZES)), Decoder(code))
    send(Encoder(code), fec.extended_decoder(fec.polar_decoder_sc_systematic.make(*SIZES), None))


def test_frozen_values_beside_a_crc_and_shortening():
    code = pf.Code.construct(256, 111, "5g", crc="crc11", length=230)
    values, messages = VALUES[:99], MESSAGES[:, :100]
    send(Encoder(code, frozen_values=values), Decoder(code, frozen_values=values), messages)


def test_frames_longer_than_a_default_buffer():
    code = pf.Code.construct(1 << 17, 70001, "ga", sigma=0.5)
    send(Encoder(code), Decoder(code), random_bits(3, 70001))


def test_each_failed_crc_is_tagged_and_other_tags_pass():
    code = pf.Code.construct(256, 139, "5g", crc="crc16")
    messages, llrs = link(code, 0.85, 300)
    mark = gr.python_to_tag({"offset": 200 * 256, "key": pmt.intern("mark"), "value": pmt.PMT_T})
    # What is left of a frame at the end is dropped.
    source = blocks.vector_source_f([*llrs.ravel().tolist(), 1.0], tags=[mark])
    sink = run(source, Decoder(code, positive_bit=0, codeword_order="natural"))

    wrong = np.flatnonzero(frame_errors(np.reshape(sink.data(), (300, 123)), messages))
    assert 0 < len(wrong) < 300
    expected = [(CRC_FAILED, frame * 123) for frame in wrong] + [("mark", 200 * 123)]
    assert sorted((str(tag.key), tag.offset) for tag in sink.tags()) == expected


def test_the_encoder_reads_the_low_bit_and_can_keep_the_natural_order():
    source = blocks.vector_source_b((MESSAGES.ravel() + ord("0")).tolist())
    sink = run(source, Encoder(CODE, codeword_order="natural"))
    assert_array_equal(sink.data(), CODE.encode(MESSAGES).ravel())


def tagged(key, offset, value=pmt.PMT_T):
    return gr.python_to_tag({"offset": offset, "key": pmt.intern(key), "value": value})


@pytest.mark.parametrize(
    ("source", "block", "takes", "gives"),
    [(blocks.vector_source_b, Encoder, 100, 256), (blocks.vector_source_f, Decoder, 256, 100)],
)
def test_every_tag_stays_with_its_frame(source, block, takes, gives):
    tags = [tagged("mark", offset, pmt.from_long(offset)) for offset in range(3 * takes)]
    sink = run(
        source([0, 1] * (3 * takes // 2), tags=tags), block(pf.Code.construct(256, 100, "5g"))
    )
    moved = {pmt.to_long(tag.value): tag.offset for tag in sink.tags()}
    assert len(sink.tags()) == 3 * takes
    assert [moved[offset] // gives for offset in range(3 * takes)] == np.repeat(
        [0, 1, 2], takes
    ).tolist()
    assert (moved[takes], moved[takes * 3 // 2], moved[2 * takes - 1]) == (
        gives,
        gives * 3 // 2,
        2 * gives - 1,
    )


@pytest.mark.parametrize("key", ["packet_len", "burst"])
@pytest.mark.parametrize("bits", [128, 384, 48])
def test_length_tags_are_rescaled_both_ways(key, bits):
    graph, sent, received = gr.top_block(), blocks.message_debug(), blocks.message_debug()
    options = {} if key == "packet_len" else {"length_tag": key}
    source = blocks.vector_source_b(MESSAGES[:6].ravel().tolist())
    encoder, decoder = Encoder(CODE, **options), Decoder(CODE, **options)
    symbols = digital.chunks_to_symbols_bf([-1, 1])
    graph.connect(
        source, blocks.stream_to_tagged_stream(1, 1, bits, key), encoder, symbols, decoder
    )
    for block, store in (encoder, sent), (decoder, received):
        packets = pdu.tagged_stream_to_pdu(gr.types.byte_t, key)
        graph.connect(block, packets)
        graph.msg_connect(packets, "pdus", store, "store")
    graph.run()

    def contents(store):
        return [pmt.to_python(store.get_message(i))[1] for i in range(store.num_messages())]

    assert [len(packet) for packet in contents(sent)] == [2 * bits] * (768 // bits)
    assert_array_equal(contents(received), MESSAGES[:6].reshape(-1, bits))


def test_the_packet_example_gives_back_its_packets(capsys):
    runpy.run_path(str(PACKAGE / "examples/packets.py"), run_name="__main__")
    assert capsys.readouterr().out.splitlines() == [
        "passed: one frame",
        "passed: a packet that takes three whole frames",
    ]


def test_the_example_of_the_manual_runs():
    manual = (PACKAGE.parents[1] / "docs/gnuradio.md").read_text("utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    exec(example, {})


def test_a_limit_on_items_below_a_frame_still_gives_every_frame():
    encoder, decoder = Encoder(CODE), Decoder(CODE)
    encoder.set_max_noutput_items(100)
    decoder.set_max_noutput_items(100)
    send(encoder, decoder)


class Link(gr.hier_block2):
    """Blocks with no name, in a hierarchy that may have none."""

    def __init__(self):
        bits = gr.io_signature(1, 1, 1)
        super().__init__("link", bits, bits)
        symbols = digital.chunks_to_symbols_bf([-1, 1])
        self.connect(self, (Encoder(CODE), 0), symbols, Decoder(CODE), self)


def test_any_number_of_blocks_with_no_name_outlive_a_collection_and_a_restart():
    graph, source, sink = gr.top_block(), blocks.vector_source_b([1] * 512), blocks.vector_sink_b()
    graph.connect(source, *(Link() for _ in range(40)), sink)
    for _ in range(2):
        gc.collect()
        source.rewind()
        graph.run()
    assert sink.data() == [1] * 1024


@pytest.mark.parametrize("use", ["none", "connected", "run"])
def test_blocks_are_freed_with_their_flowgraph(use):
    graph, encoder, decoder = gr.top_block(), Encoder(CODE), Decoder(CODE)
    references = [weakref.ref(block) for block in (encoder, decoder, decoder._core)]
    if use != "none":
        source, symbols = blocks.vector_source_b([1] * 512), digital.chunks_to_symbols_bf([-1, 1])
        graph.connect(source, encoder, symbols, decoder, blocks.null_sink(1))
    if use == "run":
        graph.run()
    del encoder, decoder
    gc.collect()
    assert [reference() is not None for reference in references] == [use != "none"] * 3
    del graph
    gc.collect()
    assert [reference() for reference in references] == [None] * 3


@pytest.mark.parametrize(
    "options", [{"frozen_values": [2]}, {"frozen_values": [1] * 129}, {"positive_bit": -1}]
)
def test_a_wrong_option_is_refused_before_the_flowgraph_runs(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        Decoder(CODE, **options)


def test_companion_finds_the_installed_blocks_and_compiles_the_example(tmp_path):
    def python(*arguments):
        home = {"HOME": str(tmp_path), "PATH": os.environ["PATH"]}
        done = subprocess.run(
            [sys.executable, *arguments], env=home, cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    python("-m", "polar_fec.gnuradio", "install")
    python(Path(gr.prefix(), "bin/grcc"), PACKAGE / "examples/link.grc")
    assert 0 < python("link.py").count(CRC_FAILED) < 50
