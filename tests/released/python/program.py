"""Uses every public name of the released package, and its pickles. No list sees a tie."""

import pickle
import tempfile
import zlib
from pathlib import Path

import numpy as np

import polar_fec as pf

HERE = Path(__file__).parent
FILES = HERE.parent / "files"


def show(name, *arrays):
    arrays = [np.asarray(array) for array in arrays]
    print(name, *(f"{a.dtype}{list(a.shape)}:{zlib.crc32(a.tobytes()):08x}" for a in arrays))


def bits(rng, *shape):
    return rng.randint(0, 2, shape)


def received(rng, words):
    spread = np.linspace(1.25, 2.4, len(words))[:, None]
    noise = rng.random_sample(words.shape) - rng.random_sample(words.shape)
    return 3.0 * (1.0 - 2.0 * words + spread * noise)


def use_code(code):
    rng = np.random.RandomState(1)
    print(code.n, code.k, code.message_len, code.length, f"{code.rate:.3f}", code.crc)
    print(code.systematic, code.codeword_order, code.frozen.sum(), code.information.sum())
    words = code.encode(bits(rng, 19, code.message_len))
    llrs = received(rng, words)
    quantizer = pf.Quantizer.fit(llrs)
    show(f"{quantizer.scale:.4f}", words, quantizer.quantize(llrs), pf.Quantizer().quantize(llrs))
    sc = pf.Decoder(code, threads=2)
    show("sc", sc.decode(llrs), sc.decode(llrs[3].tolist()), sc.decode(llrs, codewords=True))
    show("sc i8", *sc.decode_checked(quantizer.quantize(llrs)))
    show("sc i16", *sc.decode_checked((llrs * 1000).astype(np.int16)[18]))
    show("list", *pf.Decoder(code, 8, adaptive=bool(code.crc)).decode_checked(llrs.astype("f4")))
    messages, metrics, passed = pf.Decoder(code, list_size=4).decode_list(llrs[8:10])
    show(f"paths {metrics.dtype} {metrics.sum():.1f}", messages, passed)
    scan = pf.Decoder(code, scan=2)
    extrinsic, message_llrs, passed = scan.decode_soft(llrs)
    show(f"soft {message_llrs[0, 0]:.2f}", extrinsic < 0, message_llrs < 0, passed)
    show("scan i8", scan.decode(quantizer.quantize(llrs)))
    key = bits(rng, 2, code.length)
    syndrome = code.syndrome(key)
    in_coset = code.encode(bits(rng, 2, code.message_len), syndrome=syndrome)
    found = sc.decode(1.0 - 2.0 * key, syndrome=syndrome, codewords=True)
    show("coset", syndrome, in_coset, found, sc.decode(1.0 - 2.0 * in_coset, syndrome=syndrome))


def use_chain(chain):
    rng = np.random.RandomState(2)
    print(type(chain).__name__, chain.payload_len, chain.length)
    print(chain.list_size, chain.adaptive, chain.threads, isinstance(chain, pf.nr.Chain))
    words = chain.encode(bits(rng, 3, chain.payload_len))
    llrs = (1.0 - 2.0 * words) * rng.randint(5, 20, words.shape)
    show("chain", words, chain.decode(llrs), *chain.decode_checked(llrs.astype(np.int8)))
    if isinstance(chain, pf.nr.Dci):
        show(f"search {chain.rnti}", *chain.search(llrs), *chain.search(llrs, [7, chain.rnti]))


def use(thing):
    if isinstance(thing, pf.Code):
        use_code(thing)
    elif isinstance(thing, pf.nr.Chain):
        use_chain(thing)
        print([getattr(thing, name, None) for name in ("cell_id", "l_max", "qm")])
    elif isinstance(thing, pf.Decoder):
        print(thing.code.k, thing.list_size, thing.adaptive, thing.scan, thing.threads)
        rng = np.random.RandomState(3)
        words = thing.code.encode(bits(rng, 9, thing.code.message_len))
        show("decoder", *thing.decode_checked(received(rng, words)))
    elif isinstance(thing, pf.Quantizer):
        print(thing.scale, thing == pf.Quantizer(thing.scale))
    else:
        print(thing.message, thing.frame_number, thing.half_frame, thing.ssb_bits)
        print(thing.to_bits(), pf.nr.MibPayload.from_bits(thing.to_bits()) == thing)


def objects():
    link = pf.Code.from_file(FILES / "link.txt")
    plain = pf.Code.from_file(str(FILES / "mask.txt"), n=64, k=35, format="frozen-mask")
    return [
        link,
        plain,
        plain.replace(crc="crc6", systematic=True),
        pf.Code.construct(256, 100, "ga", ebn0=2.0, crc="crc11", length=200),
        pf.Code.from_frozen(64, plain.frozen, codeword_order="bit-reversed"),
        pf.Code.from_frozen_mask(np.isin(np.arange(64), plain.frozen), crc="8:0x07"),
        pf.Decoder(plain),
        pf.Decoder(link, 8, adaptive=True, threads=2),
        pf.Decoder(link, scan=3),
        pf.Quantizer(2.5),
        pf.nr.Dci(40, 108, rnti=17921, list_size=4, adaptive=True, threads=2),
        pf.nr.Bch(),
        pf.nr.Mib(326, 8),
        pf.nr.Uci(2, 24, qm=4),
        pf.nr.Uci(100, 400),
        pf.nr.MibPayload(b"\x54\x12\x34", 0x2A3, True, 4),
    ]


def refusal(call):
    try:
        call()
    except (OSError, TypeError, ValueError) as error:
        return type(error).__name__


def main():
    made = objects()
    link, plain = made[:2]
    for thing in made + pickle.loads((HERE / "objects.pickle").read_bytes()):
        use(thing)
    with tempfile.TemporaryDirectory() as folder:
        link.save(Path(folder, "link.txt"), indices=True, note="saved again")
        print(Path(folder, "link.txt").read_text())

    columns = "frames frame_errors undetected_errors bit_errors fer ber_high"
    for code, options in [
        (link, {"ebn0": [1.0, 2.0], "list_size": 4, "adaptive": True}),
        (link, {"esn0": 9, "modulation": "16qam", "fading": "rayleigh", "scan": 2}),
        (link, {"ebn0": 2, "llr": "i8", "scale": "auto", "threads": 1}),
        (pf.nr.Uci(30, 100), {"ebn0": 1, "frames": 200, "time": 3600}),
    ]:
        results = pf.simulate(code, errors=10, seed=3, **options)
        print(list(results), [results[column].round(4).tolist() for column in columns.split()])
    print(pf.simulate(plain, erasure=0.3, errors=5)["frames"], bool(pf.backend() + pf.__version__))

    print(refusal(lambda: pf.Decoder(plain, 8, adaptive=True)))
    print(refusal(lambda: pf.Decoder(link, 3)), refusal(lambda: pf.Decoder(link, 8, scan=1)))
    print(refusal(lambda: pf.Decoder(plain).decode(np.ones(63))))
    print(refusal(lambda: pf.Decoder(plain).decode(np.ones(64, bool))))
    print(refusal(lambda: pf.Code.from_file("absent.txt")))


if __name__ == "__main__":
    main()
