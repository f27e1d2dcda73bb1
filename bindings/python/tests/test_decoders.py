import itertools
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracle import frame_errors, link, random_bits, successive_cancellation, transmit

import polar_fec as pf

CODE = pf.Code.construct(128, 75, "5g", crc="crc11")
ALGORITHMS = [{}, {"list_size": 8}, {"list_size": 8, "adaptive": True}, {"scan": 2}]


def test_the_default_is_min_sum_successive_cancellation():
    code = pf.Code.construct(64, 32, "5g")
    messages, llrs = link(code, 1.0, 40)
    frozen = np.isin(np.arange(64), code.frozen)
    expected = np.array([successive_cancellation(frame, frozen)[~frozen] for frame in llrs])
    assert frame_errors(expected, messages).any()
    assert_array_equal(pf.Decoder(code).decode(llrs), expected)


def test_a_list_of_every_codeword_ranks_them_by_likelihood():
    code = pf.Code.construct(16, 4, "5g")
    every = np.array(list(itertools.product([0, 1], repeat=4)))
    _, llrs = link(code, 1.5, 20)
    costs = (abs(llrs[:, None]) * (code.encode(every) != (llrs[:, None] < 0))).sum(axis=-1)

    decoder = pf.Decoder(code, 32)
    messages, metrics, passed = decoder.decode_list(llrs)
    assert_array_equal(messages[:, :16], every[costs.argsort()])
    assert_allclose(metrics[:, :16], np.sort(costs), rtol=1e-4, atol=1e-4)
    assert np.isinf(metrics[:, 16:]).all()
    assert_array_equal(passed, np.isfinite(metrics))
    assert_array_equal(decoder.decode(llrs), messages[:, 0])


def test_a_list_corrects_more_than_one_path():
    messages, llrs = link(CODE, 0.75, 200)
    one, eight = (frame_errors(pf.Decoder(CODE, size).decode(llrs), messages) for size in (1, 8))
    assert 2 * eight.sum() < one.sum()


@pytest.mark.parametrize("quantized", [False, True])
@pytest.mark.parametrize("options", ALGORITHMS)
def test_verdicts_tell_the_wrong_frames_in_a_batch_and_alone(options, quantized):
    messages, llrs = link(CODE, 0.85, 50)
    llrs = pf.Quantizer().quantize(llrs) if quantized else llrs
    decoder = pf.Decoder(CODE, **options)
    decoded, passed = decoder.decode_checked(llrs)
    assert 0 < passed.sum() < 50
    assert_array_equal(passed, ~frame_errors(decoded, messages))
    assert_array_equal(decoder.decode(llrs), decoded)
    for frame, bits, verdict in zip(llrs, decoded, passed, strict=True):
        alone, holds = decoder.decode_checked(frame)
        assert_array_equal(alone, bits)
        assert holds is verdict
    words = decoder.decode(llrs, codewords=True)
    assert_array_equal(words[passed], CODE.encode(messages[passed]))


@pytest.mark.parametrize("options", ALGORITHMS)
def test_a_syndrome_finds_any_bits_in_a_noisy_copy(options):
    code = pf.Code.construct(
        128, 50, "ga", ebn0=3, crc="crc11", length=110, codeword_order="bit-reversed"
    )
    decoder, key = pf.Decoder(code, **options), random_bits(2, 5, 110)
    llrs, syndromes = transmit(key, 0.55), code.syndrome(key)
    assert ((llrs < 0) != key).any()
    found, passed = decoder.decode_checked(llrs, syndrome=syndromes, codewords=True)
    assert_array_equal(found, key)
    assert passed.all()

    messages, one_for_all = random_bits(7, 39), syndromes[0, 0]
    llrs = transmit(code.encode(messages, syndrome=one_for_all), 0.55)
    assert_array_equal(decoder.decode(llrs, syndrome=one_for_all), messages)


def test_soft_output_of_a_parity_check_is_the_weakest_other_bit():
    decoder = pf.Decoder(pf.Code.from_frozen(4, [0], systematic=True), scan=1)
    extrinsic, message, passed = decoder.decode_soft([[3, -4, 1, 2], [5, 6, 7, 8]])
    assert extrinsic.tolist() == [[-1, 1, -2, -1], [6, 5, 5, 5]]
    assert message.tolist() == [[-3, -1, 1], [11, 12, 13]]
    assert passed.tolist() == [True, True]


def test_soft_output_has_the_verdicts_of_hard_output():
    decoder, (_, llrs) = pf.Decoder(CODE, scan=2), link(CODE, 0.85, 30)
    (_, soft, passed), (hard, verdicts) = decoder.decode_soft(llrs), decoder.decode_checked(llrs)
    assert 0 < passed.sum() < 30
    assert_array_equal(passed, verdicts)
    assert_array_equal(np.signbit(soft), hard)


@pytest.mark.parametrize("options", ALGORITHMS)
def test_infinities_are_known_bits_and_nan_gives_some_bits(options):
    decoder, messages = pf.Decoder(CODE, **options), random_bits(20, 64)
    llrs = np.where(CODE.encode(messages), -np.inf, np.inf)
    assert_array_equal(decoder.decode(llrs), messages)
    llrs[:, ::3] = np.nan
    assert decoder.decode(llrs).max() <= 1


def test_the_quantiser_rounds_and_saturates():
    quantized = pf.Quantizer().quantize([[1.3, -0.1], [99, -np.inf], [np.nan, 0.625]])
    assert (quantized.dtype, quantized.tolist()) == (np.int8, [[5, 0], [127, -127], [0, 2]])


def test_a_fitted_quantiser_suits_any_scale():
    messages, llrs = link(CODE, 0.5, 100)
    tiny = llrs * 1e-4
    assert not pf.Quantizer().quantize(tiny).any()
    assert_array_equal(pf.Decoder(CODE).decode(pf.Quantizer.fit(tiny).quantize(tiny)), messages)


@pytest.mark.parametrize(("packing", "order"), [(None, "big"), ("lsb-first", "little")])
@pytest.mark.parametrize("leading", [(), (3, 11)])
def test_packed_bits_are_numpys(packing, order, leading):
    code = pf.Code.construct(64, 35, "5g", crc="crc6")
    decoder, (messages, llrs) = pf.Decoder(code), link(code, 0.3, *leading)
    packed = np.packbits(messages, -1, bitorder=order)
    words = code.encode(packed, packed=True, packing=packing)
    assert_array_equal(words, code.encode(messages))
    assert_array_equal(decoder.decode(llrs, packed=True, packing=packing), packed)
    found, passed = decoder.decode_checked(llrs, codewords=True, packed=True, packing=packing)
    assert_array_equal(found, np.packbits(words, -1, bitorder=order))
    assert passed.all()
    assert_array_equal(code.encode(b"\xff" * 4, packed=True), code.encode([1] * 29))


def test_a_fitted_scale_gives_the_same_bits_on_any_threads_and_in_any_calls():
    _, llrs = link(CODE, 0.85, 3000)
    llrs *= np.geomspace(1e-3, 1e3, len(llrs))[:, None]
    whole = pf.Decoder(CODE, scale="auto", threads=3).decode(llrs)
    decoder = pf.Decoder(CODE, scale="auto")
    assert_array_equal(np.vstack([decoder.decode(part) for part in np.split(llrs, [1, 77])]), whole)


def test_scale_and_back_end_are_kept_by_a_pickle():
    decoder = pickle.loads(pickle.dumps(pf.Decoder(CODE, scale=2.5, backend="portable")))
    assert (decoder.scale, decoder.backend) == (2.5, "portable")
    assert (pf.Decoder(CODE).scale, pf.Decoder(CODE).backend) == (None, pf.backend())
