"""Input that is not what it should be gets a warning or fails, and input that is gets neither."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracle import link, random_bits

import polar_fec as pf

PLAIN = pf.Code.construct(256, 128, "5g")
CODE = PLAIN.replace(crc="crc11")
SETTINGS = [{}, {"list_size": 8}, {"list_size": 32, "adaptive": True}, {"scan": 2}, {"scale": 4}]


@pytest.mark.parametrize("settings", SETTINGS)
@pytest.mark.parametrize("dtype", "dfbq")
def test_bits_get_a_warning_in_any_call(settings, dtype):
    decoder, (messages, llrs) = pf.Decoder(CODE, **settings), link(CODE, 0.6, 20)
    decoder.decode(llrs)
    with pytest.warns(UserWarning, match=r"all 0 or 1.*1\.0 - 2\.0 \* bits") as seen:
        decoder.decode(CODE.encode(messages).astype(dtype))
    assert [warning.filename for warning in seen] == [__file__]


@pytest.mark.parametrize("coder", [CODE, pf.nr.Bch(), pf.nr.Uci(32, 216)])
def test_probabilities_and_offset_values_get_a_warning(coder):
    decoder = pf.Decoder(CODE) if coder is CODE else coder
    bits = coder.encode(random_bits(4, 117 if coder is CODE else 32))
    noise = np.random.default_rng(1).normal(0, 4, bits.shape)
    for values in (0.05 + 0.9 * bits, 148 - 40.0 * bits + noise):
        with pytest.warns(UserWarning, match="no LLR is negative"):
            decoder.decode(values)


@pytest.mark.parametrize("settings", SETTINGS)
@pytest.mark.parametrize(("value", "words"), [(0.0, "no sign"), (np.nan, "NaN"), (-np.nan, "NaN")])
def test_frames_that_say_nothing_fail(settings, value, words):
    with pytest.warns(UserWarning, match=words):
        _, passed = pf.Decoder(CODE, **settings).decode_checked(np.full((20, 256), value))
    assert not passed.any()


def test_one_nan_gets_a_warning():
    _, llrs = link(CODE, 0.6, 20)
    llrs[3, 7] = np.nan
    with pytest.warns(UserWarning, match="NaN is not an LLR"):
        pf.Decoder(CODE).decode(llrs)


@pytest.mark.parametrize(
    ("sent_by", "change", "advice"),
    [
        (CODE, np.negative, "as -llrs"),
        (CODE.replace(systematic=True), np.asarray, "systematic=True"),
        (CODE.replace(codeword_order="bit-reversed"), np.asarray, 'order="bit-reversed"'),
        (CODE, lambda llrs: np.roll(llrs, 5), r"llrs.ravel\(\)\[5:\]"),
        (CODE, lambda llrs: np.random.default_rng(1).normal(0, 3, llrs.shape), "than noise"),
    ],
)
def test_a_better_reading_is_named_once(sent_by, change, advice):
    decoder, llrs = pf.Decoder(CODE), change(link(sent_by, 0.6, 20)[1])
    with pytest.warns(UserWarning, match=advice):
        decoder.decode(llrs)
    decoder.decode(llrs)


def test_single_frames_add_up_to_a_warning():
    decoder, (_, llrs) = pf.Decoder(CODE), link(CODE, 0.6, 8)
    with pytest.warns(UserWarning, match="as -llrs"):
        list(map(decoder.decode, -llrs))


def test_syndromes_out_of_step_get_a_warning():
    keys = random_bits(16, 256)
    syndromes, llrs = PLAIN.syndrome(keys), 1.0 - 2.0 * keys
    assert_array_equal(pf.Decoder(PLAIN).decode(llrs, syndrome=syndromes, codewords=True), keys)
    with pytest.warns(UserWarning, match="syndromes.*their order"):
        pf.Decoder(PLAIN).decode(np.roll(llrs, 1, axis=0), syndrome=syndromes)


def test_a_scale_that_does_not_suit_is_named():
    _, llrs = link(CODE, 0.6, 20)
    for gain, words in ((1e-3, "round to 0"), (1e3, "saturated")):
        with pytest.warns(UserWarning, match=words):
            pf.Decoder(CODE, scale=4).decode(llrs * gain)


@pytest.mark.parametrize("code", [CODE, PLAIN])
@pytest.mark.parametrize("sigma", [0.05, 0.2, 0.5, 0.85])
def test_good_input_gets_no_warning(code, sigma):
    rng = np.random.default_rng(1)
    for words in (code.encode(random_bits(12, code.message_len)), np.zeros((12, 256))):
        llrs = 2 / sigma**2 * (1.0 - 2.0 * words + rng.normal(0, sigma, words.shape))
        pf.Decoder(code).decode(llrs)
        pf.Decoder(code).decode(pf.Quantizer().quantize(llrs))


@pytest.mark.parametrize("dtype", "dfb")
def test_masked_values_are_erasures(dtype):
    messages, llrs = link(CODE, 0.5, 3)
    mask = np.zeros(llrs.shape, bool)
    mask[:, 3::7] = True
    spoilt = np.ma.array(np.where(mask, -100 * np.sign(llrs), llrs).astype(dtype), mask=mask)
    assert not pf.Decoder(CODE).decode_checked(spoilt.data)[1].any()
    for given in (spoilt, list(spoilt)):
        assert_array_equal(pf.Decoder(CODE).decode(given), messages)
    assert not pf.Quantizer().quantize(spoilt)[mask].any()


@pytest.mark.parametrize(("n", "k"), [(64, 27), (128, 64), (128, 100), (1024, 200)])
def test_a_slip_in_a_frozen_set_is_named(n, k):
    code = pf.Code.construct(n, k, "5g")
    reversed_bits = [int(f"{index:0{n.bit_length() - 1}b}"[::-1], 2) for index in code.frozen]
    slips = {"inverted": code.information, "from 1": code.frozen + 1, "bit-rev": reversed_bits}
    for words, frozen in slips.items():
        with pytest.warns(UserWarning, match=words):
            pf.Code.from_frozen(n, frozen)
        with pytest.warns(UserWarning, match=words):
            pf.Code.from_frozen_mask(np.isin(np.arange(n), frozen))


@pytest.mark.parametrize("n", [16, 64, 256])
def test_a_designed_frozen_set_gets_no_warning(n):
    for k in range(1, n * 5 // 8, n // 16 | 1):
        shortened = pf.Code.construct(n, k, "ga", ebn0=2, length=n * 3 // 4)
        for code in (pf.Code.construct(n, k, "5g"), pf.Code.construct(n, k, "rm"), shortened):
            pf.Code.from_frozen(n, code.frozen)
