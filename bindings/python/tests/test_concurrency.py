import copy
import multiprocessing
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal, assert_equal
from oracle import link, random_bits

import polar_fec as pf

CODE = pf.Code.construct(256, 100, "5g", crc="crc11", systematic=True, length=200)


@pytest.mark.parametrize(
    ("options", "method", "frames"),
    [
        ({}, "decode_checked", 2500),
        ({"list_size": 8}, "decode_checked", 257),
        ({"list_size": 8}, "decode_list", 257),
        ({"scan": 1}, "decode_soft", 257),
    ],
)
def test_threads_give_the_results_of_single_frames(options, method, frames):
    _, llrs = link(CODE, 0.9, frames)
    shared = getattr(pf.Decoder(CODE, threads=3, **options), method)
    expected = [np.array(results) for results in zip(*map(shared, llrs), strict=True)]
    assert_equal(list(shared(llrs)), expected)


def test_threads_keep_each_frame_with_its_syndrome():
    key = random_bits(2500, 200)
    decoder = pf.Decoder(CODE, threads=3)
    found = decoder.decode(1.0 - 2.0 * key, syndrome=CODE.syndrome(key), codewords=True)
    assert_array_equal(found, key)


def test_threads_share_the_blocks_of_a_chain():
    uci, payloads = pf.nr.Uci(20, 1000, threads=3), random_bits(300, 20)
    assert_array_equal(uci.decode(1.0 - 2.0 * uci.encode(payloads)), payloads)


def test_python_threads_and_processes_share_a_decoder():
    decoder, (_, llrs) = pf.Decoder(CODE, 4), link(CODE, 0.9, 8, 20)
    spawn = multiprocessing.get_context("spawn")
    for executor in ThreadPoolExecutor(4), ProcessPoolExecutor(1, spawn):
        with executor:
            assert_array_equal(list(executor.map(decoder.decode, llrs)), decoder.decode(llrs))


@pytest.mark.parametrize(
    "original",
    [
        CODE,
        pf.Code.from_frozen(8, [7, 6, 3], codeword_order="bit-reversed"),
        pf.Decoder(CODE, 4, adaptive=True, threads=2),
        pf.Decoder(CODE, scan=3),
        pf.Quantizer(0.3),
        pf.nr.Dci(40, 108, 17921, list_size=2, adaptive=True, threads=2),
        pf.nr.Bch(list_size=4),
        pf.nr.Mib(7, 64),
        pf.nr.Uci(2, 24, qm=4),
        pf.nr.MibPayload(b"abc", 9, True, 5),
    ],
    ids=lambda original: type(original).__name__,
)
def test_a_pickle_keeps_every_attribute(original):
    def state(thing):
        values = {name: getattr(thing, name) for name in dir(thing) if name[0] != "_"}
        return {name: value for name, value in values.items() if not callable(value)}

    protocols = range(pickle.HIGHEST_PROTOCOL + 1)
    pickled = [pickle.loads(pickle.dumps(original, protocol)) for protocol in protocols]
    for again in [*pickled, copy.deepcopy(original)]:
        assert repr(again) == repr(original)
        assert_equal(state(again), state(original))


# Each takes minutes or more. The thread can speak only if the call has released the GIL.
INTERRUPTED = """
import signal, threading, numpy as np, polar_fec as pf
signal.signal(signal.SIGINT, signal.default_int_handler)
code = pf.Code.construct(1024, 512, "5g")
llrs = np.tile(np.random.default_rng(1).integers(-9, 9, 1024, np.int8), (20_000, 1))
threading.Timer(0.3, print, ["working"]).start()
try:
    {}
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.parametrize(
    "call",
    [
        "pf.Decoder(code, scan=1000).decode(llrs)",
        "pf.Decoder(code, scan=1000, threads=2).decode_soft(llrs)",
        "pf.simulate(code, ebn0=50, frames=None, threads=1)",
        "pf.Code.construct(1 << 24, 1 << 23, 'tal-vardy', ebn0=1)",
    ],
)
def test_long_work_releases_the_gil_and_stops_at_ctrl_c(call):
    # The alarm ends a child that does neither.
    script = "import signal; signal.alarm(30)" + INTERRUPTED.format(call)
    command = [sys.executable, "-u", "-c", script]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "working\n"
        child.send_signal(signal.SIGINT)
        assert child.stdout.read() == "interrupted\n"
    assert child.returncode == 0
