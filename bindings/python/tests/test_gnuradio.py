import gc
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracle import frame_errors, link, random_bits

import polar_fec as pf

if not os.environ.get("POLAR_REQUIRE_GNURADIO"):
    pytest.importorskip("gnuradio", reason="this Python has no GNU Radio")

import pmt
from gnuradio import analog, blocks, digital, fec, gr

from polar_fec.gnuradio import CRC_FAILED, Decoder, Encoder

CODE = pf.Code.construct(256, 128, "5g")
SIZES = CODE.n, CODE.k, CODE.frozen.tolist()
ZEROS, VALUES = [0] * 128, random_bits(128, seed=4).tolist()
# GNU Radio's adder drops a tail that does not fill a vector register.
MESSAGES = random_bits(304, 128)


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


def test_blocks_with_no_name_outlive_a_collection_and_a_restart():
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    source, symbols = blocks.vector_source_b([1] * 512), digital.chunks_to_symbols_bf([-1, 1])
    graph.connect(source, Encoder(CODE), symbols, Decoder(CODE), sink)
    for _ in range(2):
        gc.collect()
        source.rewind()
        graph.run()
    assert sink.data() == [1] * 1024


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
    python(Path(gr.prefix(), "bin/grcc"), Path(__file__).parents[1] / "examples/link.grc")
    assert 0 < python("link.py").count(CRC_FAILED) < 50
