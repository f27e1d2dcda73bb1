import tracemalloc
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from oracle import link, random_bits

import polar_fec as pf

CODE = pf.Code.construct(64, 32, "5g", crc="crc6")
DCI = pf.nr.Dci(26, 64)
DECODERS = [pf.Decoder(CODE), pf.Decoder(CODE, 4), pf.Decoder(CODE, scan=1), DCI]


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


LAYOUTS = [
    np.asfortranarray,
    lambda array: np.repeat(array, 2, axis=-1)[..., ::2],
    lambda array: array[::-1, :, ::-1].copy()[::-1, :, ::-1],
    lambda array: array.astype(array.dtype.newbyteorder()),
    unaligned,
    np.ndarray.tolist,
    memoryview,
]


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("leading", [(), (1,), (0,), (3, 0), (2, 3, 7), (1,) * 20])
def test_any_leading_shape_is_kept(decoder, leading):
    messages = random_bits(*leading, 26)
    codewords = (DCI if decoder is DCI else CODE).encode(messages)
    assert (codewords.shape, codewords.dtype) == ((*leading, 64), np.uint8)
    decoded, passed = decoder.decode_checked(1.0 - 2.0 * codewords)
    assert (decoded.shape, decoded.dtype) == (messages.shape, np.uint8)
    assert (passed.shape, passed.dtype) == (leading, np.bool_)
    assert_array_equal(decoded, messages)
    assert passed.all()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_gives_the_same_bits(layout):
    messages, llrs = link(CODE, 1.0, 3, 5)
    assert_array_equal(CODE.encode(layout(messages)), CODE.encode(messages))
    for decoder in DECODERS:
        assert_array_equal(decoder.decode(layout(llrs)), decoder.decode(llrs))


@pytest.mark.parametrize("dtype", "bhilqefdg")
def test_any_signed_type_holds_llrs(dtype):
    messages, llrs = link(CODE, 0.4, 9)
    # Wider integers must not be cut down to their low byte.
    scale = 1 if dtype == "b" else 256
    llrs = np.asfortranarray((llrs.round() * scale).astype(dtype))
    assert_array_equal(pf.Decoder(CODE).decode(llrs), messages)


@pytest.mark.parametrize("dtype", "BHILQ")
def test_unsigned_llrs_are_values(dtype):
    # In a coset, the result depends on the sizes of LLRs that are all positive.
    llrs = np.random.default_rng(1).integers(0, 128, (9, 64))
    decode = partial(pf.Decoder(CODE).decode, syndrome=random_bits(9, 38), codewords=True)
    assert_array_equal(decode(llrs.astype(dtype)), decode(llrs.astype(float)))
    assert decode(llrs.astype(dtype)).any()

    # Bits, and 1 - 2 * bits, which wraps around.
    bits = CODE.encode(random_bits(26)).astype(dtype)
    for slip in (bits, 1 - 2 * bits):
        with pytest.warns(UserWarning, match=r"1\.0 - 2\.0 \* bits"):
            assert not pf.Decoder(CODE).decode(slip).any()


@pytest.mark.parametrize("dtype", "?bBhHiIlLqQefdg")
def test_any_real_type_holds_bits(dtype):
    messages = random_bits(4, 26)
    assert_array_equal(CODE.encode(messages.astype(dtype)), CODE.encode(messages))


@pytest.mark.parametrize("decoder", [DECODERS[0], DCI])
@pytest.mark.parametrize(("dtype", "copied"), [("f4", False), ("i1", False), ("f8", True)])
def test_contiguous_f32_and_i8_are_read_in_place(decoder, dtype, copied):
    llrs = np.ones((1000, 64), dtype)
    llrs.flags.writeable = False
    tracemalloc.start()
    decoded = decoder.decode(llrs)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (peak >= decoded.nbytes + llrs.size) == copied


def test_an_array_too_large_for_memory_is_a_memory_error():
    with pytest.raises(MemoryError):
        pf.Decoder(CODE).decode(np.broadcast_to(np.float32(1), (1 << 45, 64)))
