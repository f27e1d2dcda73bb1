import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracle import random_bits, transform

import polar_fec as pf

PLAIN = pf.Code.construct(64, 32, "5g")
FULL = pf.Code.construct(
    64, 32, "ga", ebn0=2, crc="crc6", systematic=True, length=56, codeword_order="bit-reversed"
)


def test_a_code_has_what_it_was_given():
    assert (FULL.n, FULL.k, FULL.message_len, FULL.length, FULL.rate) == (64, 32, 26, 56, 26 / 56)
    assert (FULL.crc, FULL.systematic, FULL.codeword_order) == ("crc6", True, "bit-reversed")
    assert (PLAIN.crc, PLAIN.systematic, PLAIN.codeword_order) == (None, False, "natural")
    assert sorted([*FULL.frozen, *FULL.information]) == list(range(64))


@pytest.mark.parametrize(
    ("method", "channel"),
    [
        ("5g", {}),
        ("ga", {"sigma": 0.8}),
        ("tal-vardy", {"ebn0": 2}),
        ("tal-vardy", {"crossover": 0.05}),
        ("bec", {"erasure": 0.5}),
    ],
)
def test_every_construction_gives_the_extended_hamming_code(method, channel):
    assert pf.Code.construct(8, 4, method, **channel).information.tolist() == [3, 5, 6, 7]


def test_a_frozen_set_comes_in_any_collection():
    code = pf.Code.from_frozen_mask([1, 1, 0, 0, 1, 0, 0, 0])
    for frozen in [4, 0, 1], {0, 1, 4}, iter([0, 1, 4]), np.array([0.0, 1.0, 4.0]), code.frozen:
        assert pf.Code.from_frozen(8, frozen) == code
    assert pf.Code.from_frozen(8, []).k == 8
    assert len({code, pf.Code.from_frozen(8, [0, 1, 4]), code.replace(systematic=True)}) == 2


def test_encoding_is_the_polar_transform():
    messages, values = random_bits(9, 32), random_bits(9, 32, seed=3)
    u = np.zeros((9, 64), int)
    u[:, PLAIN.information] = messages
    assert_array_equal(PLAIN.encode(messages), transform(u))
    reversal = [int(f"{index:06b}"[::-1], 2) for index in range(64)]
    reversed_code = PLAIN.replace(codeword_order="bit-reversed")
    assert_array_equal(reversed_code.encode(messages), transform(u)[:, reversal])
    systematic = PLAIN.replace(systematic=True).encode(messages)
    assert_array_equal(systematic[:, PLAIN.information], messages)

    u[:, PLAIN.frozen] = values
    assert_array_equal(PLAIN.encode(messages, syndrome=values), transform(u))
    assert_array_equal(PLAIN.syndrome(transform(u)), values)


def test_a_code_with_no_frozen_bit_has_an_empty_syndrome():
    code, bits = pf.Code.from_frozen(8, []), random_bits(3, 8)
    syndromes = code.syndrome(bits)
    assert syndromes.shape == (3, 0)
    decoded = pf.Decoder(code).decode(1.0 - 2.0 * bits, syndrome=syndromes, codewords=True)
    assert_array_equal(decoded, bits)


@pytest.mark.parametrize("indices", [False, True])
def test_a_file_keeps_all_of_a_code(tmp_path, indices):
    path = tmp_path / "código.txt"
    FULL.save(path, indices=indices, note="for the uplink")
    assert pf.Code.from_file(path) == pf.Code.from_file(str(path), crc="crc6") == FULL
    assert "for the uplink" in path.read_text()
    assert len(np.loadtxt(path)) == (32 if indices else 64)
    with pytest.raises(ValueError, match="states crc = crc6, not crc11"):
        pf.Code.from_file(path, crc="crc11")


def test_a_file_error_names_the_keyword_that_settles_it(tmp_path):
    path = tmp_path / "order.npy"
    np.save(path, [0, 1, 2, 4, 3, 5, 6, 7])
    with pytest.raises(ValueError, match=r"order\.npy.*`k=K`"):
        pf.Code.from_file(path)
    code = pf.Code.from_file(path, k=4, format="least-reliable-first", systematic=True)
    assert code == pf.Code.from_frozen(8, [0, 1, 2, 4], systematic=True)


def test_a_missing_file_or_folder_is_an_os_error(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        pf.Code.from_file(tmp_path / "absent")
    with pytest.raises(FileNotFoundError, match="absent"):
        PLAIN.save(tmp_path / "absent" / "code.txt")


def test_a_doubt_about_a_file_is_a_warning(tmp_path):
    PLAIN.save(tmp_path / "code.txt")
    with pytest.warns(UserWarning, match='codeword_order="bit-reversed"'):
        pf.Code.from_file(tmp_path / "code.txt", bit_reversed=True)


def test_a_length_settles_the_bare_mask_of_a_shortened_code(tmp_path):
    code = pf.Code.construct(64, 20, "5g", length=50)
    code.save(tmp_path / "whole.txt")
    np.savetxt(tmp_path / "bare.txt", np.loadtxt(tmp_path / "whole.txt"))
    assert pf.Code.from_file(tmp_path / "bare.txt", length=50) == code
