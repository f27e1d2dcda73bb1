import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracle import random_bits, transmit

from polar_fec import Code, Decoder, nr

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


def test_symbols_go_out_and_come_back_scrambled():
    payloads = random_bits(5, 32)
    for plain, scrambled in [
        (nr.Dci(32, 108), nr.Dci(32, 108, n_id=326)),
        (nr.Bch(), nr.Bch(n_id=326)),
        (nr.Mib(326, 8), nr.Mib(326, 8, ssb=0)),
        (nr.Uci(32, 108), nr.Uci(32, 108, n_id=326, n_rnti=0)),
    ]:
        sent = scrambled.encode(payloads)
        assert_array_equal((sent ^ plain.encode(payloads))[0, :64], bits("d9274e3b9525ecc5", 64))
        symbols = scrambled.encode(payloads, modulation="qpsk")
        assert symbols.dtype == np.complex64
        signs = (1.0 - 2.0 * sent) / np.sqrt(2)
        np.testing.assert_allclose(symbols, signs[:, ::2] + 1j * signs[:, 1::2], rtol=1e-6)
        copy = pickle.loads(pickle.dumps(scrambled))
        assert_array_equal(copy.decode(np.asfortranarray(symbols, np.complex128)), payloads)
        assert not plain.decode_checked(symbols)[1].any()


@pytest.mark.parametrize("negate", [False, True])
def test_the_fit_is_the_cosine_with_the_word_that_was_found(negate):
    sender = nr.Dci(40, 216, 17921, n_id=1, n_rnti=2)
    signs = 1.0 - 2.0 * sender.encode(random_bits(400, 40))
    llrs = signs + np.random.default_rng(1).normal(0, 0.6, signs.shape)
    expected = (llrs * signs).sum(1) / np.sqrt(216 * (llrs**2).sum(1))
    llrs *= -1 if negate else 1
    ours, other = (
        nr.Dci(40, 216, r, n_id=1, n_rnti=2, negate=negate, threads=2) for r in (17921, 0)
    )
    np.testing.assert_allclose(ours.decode_checked(llrs, fit=True)[2], expected, rtol=1e-5)
    np.testing.assert_allclose(other.search(llrs, 17921, fit=True)[3], expected, rtol=1e-5)


@pytest.mark.parametrize("keywords", [{}, {"packed": True}, {"codewords": True}])
def test_a_plain_code_has_a_fit_too(keywords):
    code = Code.construct(128, 64, "5g")
    sent = code.encode(random_bits(2, 3, 64))
    llrs = transmit(sent, 0.4)
    expected = (llrs * (1.0 - 2.0 * sent)).sum(-1) / np.sqrt(128 * (llrs**2).sum(-1))
    bits, _, fits = Decoder(code).decode_checked(llrs, fit=True, **keywords)
    assert_array_equal(bits, Decoder(code).decode(llrs, **keywords))
    np.testing.assert_allclose(fits, expected, rtol=1e-5)


def test_masked_symbols_are_erasures():
    uci = nr.Uci(4, 32)
    symbols = np.ma.masked_array(uci.encode([1, 0, 1, 1], modulation="qpsk"), np.arange(16) < 12)
    assert uci.decode_checked(symbols, fit=True)[2] == pytest.approx(0.5)


def test_a_strict_chain_takes_no_block_for_a_similar_rnti():
    llrs = transmit(nr.Dci(40, 432, 0x4601).encode(random_bits(100, 40)), 1.5)
    strict = pickle.loads(pickle.dumps(nr.Dci(40, 432, 0xC601, strict=True)))
    assert nr.Dci(40, 432, 0xC601).decode_checked(llrs)[1].sum() > 2
    assert not strict.decode_checked(llrs)[1].any()


def test_a_blind_search_takes_integer_llrs_and_a_set_of_rntis():
    payload, llrs = random_bits(40), np.zeros(16 * 108, np.int8)
    llrs[:864] = np.where(nr.Dci(40, 864, 7, n_id=1, n_rnti=7).encode(payload), 9, -9)
    search = pickle.loads(pickle.dumps(nr.BlindSearch(negate=True)))
    candidates = np.array([[0, 16, 40], [0, 8, 40], [8, 8, 40]])
    [grant] = search.run(llrs, candidates, {7, 9}, n_id=1, n_rnti=7)
    assert (grant.rnti, grant.first_cce, grant.level, grant.fit) == (7, 0, 8, 1.0)
    assert_array_equal(grant.payload, payload)
    assert search.run(llrs, candidates, 9, n_id=1, n_rnti=7) == []


def test_the_example_finds_every_grant_and_no_false_one(capsys):
    runpy.run_path(str(Path(__file__).parents[1] / "examples/blind_search.py"))["main"](20)
    assert "60 of 60 grants found, 0 false" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: nr.Dci(40, 108, n_rnti=5), "give n_id"),
        (lambda: nr.Uci(4, 32, n_id=1024), "0 to 1023"),
        (lambda: nr.Mib(1, 4, ssb=4), "0 to 3"),
        (lambda: nr.Uci(4, 33).encode([0] * 4, modulation="qpsk"), "even"),
        (lambda: nr.Uci(4, 32).encode([0] * 4, modulation="16qam"), "qpsk"),
        (lambda: nr.Dci(40, 108).decode(np.ones(108, complex)), "108 QPSK symbols"),
        (lambda: nr.BlindSearch().run(np.ones(108), [(1, 1, 40)]), "CCE 1"),
        (lambda: nr.BlindSearch().run(np.ones(108), (0, 1, 40)), "a candidate is 0"),
        (lambda: nr.BlindSearch().run(np.ones((2, 108)), [(0, 1, 40)]), "one slot"),
        (lambda: nr.fit_threshold(11, 32, 0), "false-alarm rate"),
    ],
)
def test_bad_input_is_refused_with_its_remedy(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
