from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracle import random_bits, transmit

from polar_fec import nr

VECTORS = Path(__file__).parents[3] / "polar-nr/tests/chains/vectors.txt"


def bits(digits, count):
    return np.unpackbits(np.frombuffer(bytes.fromhex(digits), np.uint8))[:count]


def chain_of(name, a, e, identity):
    if name == "dci":
        return nr.Dci(a, e, rnti=identity)
    if name == "bch":
        return nr.Bch()
    if name.startswith("mib"):
        return nr.Mib(identity, int(name[3:]))
    return nr.Uci(a, e, qm=int(name[6:] or 2))


@pytest.mark.parametrize("dtype", [np.float32, np.int8])
def test_the_answers_of_other_implementations(dtype):
    lines = [line.split() for line in VECTORS.read_text().splitlines() if line[0] != "#"]
    assert len(lines) == 150
    for name, a, e, identity, payload, codeword in lines:
        chain = chain_of(name, int(a), int(e), int(identity))
        payload, codeword = bits(payload, chain.payload_len), bits(codeword, chain.length)
        assert_array_equal(chain.encode(payload), codeword, repr(chain))
        decoded, passed = chain.decode_checked(np.where(codeword, -9, 9).astype(dtype))
        assert_array_equal(decoded, payload, repr(chain))
        assert passed


def test_a_search_finds_the_rnti_of_each_block():
    payloads, rntis = random_bits(3, 40), [17921, 65535, 7]
    sent = [nr.Dci(40, 216, rnti).encode(bits) for rnti, bits in zip(rntis, payloads, strict=True)]
    llrs, dci = transmit(np.array(sent), 0.8), nr.Dci(40, 216, rnti=7)

    assert dci.decode_checked(llrs)[1].tolist() == [False, False, True]
    decoded, passed, found = dci.search(llrs)
    assert_array_equal(decoded, payloads)
    assert (passed.tolist(), found.tolist()) == ([True] * 3, rntis)
    _, passed, found = dci.search(llrs, {65535, 65534, 17921})
    assert (passed.tolist(), found.tolist()) == ([True, True, False], [17921, 65535, 0])


def test_the_fields_of_a_mib_arrive():
    sent = nr.MibPayload(b"\x54\x12\x34", frame_number=0b10_1010_0011, half_frame=True, ssb_bits=4)
    assert np.packbits(sent.to_bits()).tobytes() == b"\x54\x12\x34\x3c"
    mib = nr.Mib(cell_id=500, l_max=8)
    got = nr.MibPayload.from_bits(mib.decode(transmit(mib.encode(sent.to_bits()), 1.5)))
    assert (got.message, got.frame_number) == (b"\x54\x12\x34", 675)
    assert (got.half_frame, got.ssb_bits) == (True, 4)
