import numpy as np
import pytest

from polar_fec import Code, Decoder, Quantizer, nr, simulate

CODE = Code.construct(16, 8, "5g")
SC, DCI = Decoder(CODE), nr.Dci(40, 108)
LLRS = -np.ones((3, 16))

WRONG_VALUES = {
    r"shape \(15,\); its last axis must be 16": lambda: SC.decode(np.ones(15)),
    r"reshape\(-1, 16\)": lambda: SC.decode(np.ones(32)),
    "transpose": lambda: SC.decode(LLRS.T),
    r"shape \(\)": lambda: SC.decode(1.0),
    "must be 108": lambda: DCI.decode(LLRS),
    r"use \(3, 8\), or \(8,\)": lambda: SC.decode(LLRS, syndrome=np.zeros((2, 8))),
    "syndrome has the value 7": lambda: SC.decode(LLRS, syndrome=[7] * 8),
    "messages has the value 2;": lambda: CODE.encode(np.full(8, 2, np.uint8)),
    "value 256": lambda: CODE.encode([256] * 8),
    "value -1": lambda: CODE.encode(np.full(8, -1, np.int8)),
    "value 0.5": lambda: CODE.encode([0.5] * 8),
    "value nan": lambda: CODE.syndrome([np.nan] * 16),
    "power of two from 2": lambda: Code.construct(100, 50, "5g"),
    "past the limit": lambda: Code.construct(1 << 40, 1, "bec", erasure=0.5),
    "-8 is negative": lambda: Code.construct(16, -8, "5g"),
    "too large": lambda: Code.construct(1 << 80, 8, "5g"),
    "tal-vardy": lambda: Code.construct(16, 8, "best"),
    "ebn0 or sigma": lambda: Code.construct(16, 8, "ga"),
    "give only one": lambda: Code.construct(16, 8, "ga", ebn0=1, sigma=1),
    "leave no message": lambda: CODE.replace(crc="crc11"),
    "crc24a": lambda: CODE.replace(crc="crc99"),
    "natural or bit-reversed": lambda: CODE.replace(codeword_order="gray"),
    "repeated": lambda: Code.from_frozen(8, [1, 1]),
    "frozen has the value -1": lambda: Code.from_frozen(8, [-1]),
    "frozen has the value 1.5": lambda: Code.from_frozen(8, [1.5]),
    "2 axes": lambda: Code.from_frozen_mask(np.zeros((4, 4))),
    "list size is 3": lambda: Decoder(CODE, 3),
    "list size is 0": lambda: Decoder(CODE, 0),
    "list size is 512": lambda: nr.Bch(list_size=512),
    "needs a CRC": lambda: Decoder(CODE, 8, adaptive=True),
    "needs a list": lambda: Decoder(CODE, adaptive=True),
    "leave out scan": lambda: Decoder(CODE, 8, scan=1),
    "1 to 1000": lambda: Decoder(CODE, scan=0),
    "only SCAN": lambda: SC.decode_soft(LLRS),
    "keeps no list": lambda: Decoder(CODE, scan=1).decode_list(LLRS),
    "only in f32": lambda: Decoder(CODE, scan=1, scale=4),
    "or auto": lambda: Decoder(CODE, scale="fit"),
    "unknown back end": lambda: Decoder(CODE, backend="mmx"),
    "add packed=True": lambda: SC.decode(LLRS, packing="lsb-first"),
    "unknown packing": lambda: SC.decode(LLRS, packed=True, packing="big"),
    "K counts the CRC": lambda: CODE.replace(crc="2:0x3").encode([1] * CODE.k),
    "must be 1 long": lambda: CODE.encode([1] * 8, packed=True),
    "0 to 255": lambda: CODE.encode([256], packed=True),
    "masked values": lambda: CODE.encode(np.ma.masked_equal([0, 1] * 4, 1)),
    "threads is -1": lambda: Decoder(CODE, threads=-1),
    "threads is 0": lambda: simulate(CODE, ebn0=1, threads=0),
    "scale is 0": lambda: Quantizer(0),
    "A is 141": lambda: nr.Dci(141, 432),
    "RNTI is 65536": lambda: nr.Dci(40, 108, rnti=65536),
    "RNTI is 70000": lambda: DCI.search(np.ones(108), [70000]),
    "cell id is 1008": lambda: nr.Mib(1008, 8),
    "Qm is 3": lambda: nr.Uci(2, 12, qm=3),
    "pass 3": lambda: nr.MibPayload(b"ab"),
    "ssb_bits is 8": lambda: nr.MibPayload(b"abc", ssb_bits=8),
    "one payload of 32": lambda: nr.MibPayload.from_bits([0] * 31),
    "channel is missing": lambda: simulate(CODE),
    # The first point would never end.
    "NaN is out of range": lambda: simulate(CODE, ebn0=[99, np.nan], frames=None),
    "time is -1": lambda: simulate(CODE, ebn0=1, time=-1),
    "a limit is 0": lambda: simulate(CODE, ebn0=1, errors=0),
    "only to 8-bit": lambda: simulate(CODE, ebn0=1, scale=2),
    "unknown modulation": lambda: simulate(CODE, ebn0=1, modulation="8psk"),
}

WRONG_TYPES = {
    "complex128; demodulate": lambda: SC.decode(LLRS * 1j),
    "dtype <U": lambda: SC.decode("llrs"),
    "dtype object": lambda: CODE.encode(None),
    "bool, which has no sign": lambda: DCI.decode(np.ones(108, bool)),
    "is a mask": lambda: Code.from_frozen(2, [True, False]),
    "integer": lambda: Decoder(CODE, 8.0),
    "Code": lambda: Decoder(DCI),
    "Decoder; pass a Code": lambda: simulate(SC, ebn0=1),
    "PathLike": lambda: Code.from_file(3),
}


@pytest.mark.parametrize("cause", WRONG_VALUES)
def test_a_wrong_value_or_shape_is_named(cause):
    with pytest.raises(ValueError, match=cause):
        WRONG_VALUES[cause]()


@pytest.mark.parametrize("cause", WRONG_TYPES)
def test_a_wrong_type_is_named(cause):
    with pytest.raises(TypeError, match=cause):
        WRONG_TYPES[cause]()
