"""What Python adds to the Rust decoders: `python benches/overhead.py`, with a release build.

Both sides run the same compiled decoder on the same noisy frames, in turns. Rust writes into memory
that it already has; Python gets a new array from every call.
"""

from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

import polar_fec as pf

ROUNDS = 31
BATCH_LLRS = 1 << 21


def noisy(code: pf.Code, ebn0: float) -> NDArray[np.float32]:
    rng = np.random.default_rng(1)
    sent = code.encode(rng.integers(0, 2, (BATCH_LLRS // code.length, code.message_len)))
    variance = 1 / (2 * code.rate * 10 ** (ebn0 / 10))
    received = 1.0 - 2.0 * sent + rng.normal(0, variance**0.5, sent.shape)
    return np.asarray(2 * received / variance, np.float32)


def seconds(decode: Callable[[NDArray[Any]], object], arguments: list[NDArray[Any]]) -> float:
    start = perf_counter()
    for llrs in arguments:
        decode(llrs)
    return perf_counter() - start


def race(decoder: pf.Decoder, llrs: NDArray[Any]) -> list[str]:
    frames, rounds = list(llrs), []
    for _ in range(ROUNDS):
        batch = decoder._seconds_in_rust(llrs, True)
        ratio = seconds(decoder.decode, [llrs]) / batch
        single = decoder._seconds_in_rust(llrs, False)
        added = seconds(decoder.decode, frames) - single
        added_checked = seconds(decoder.decode_checked, frames) - single
        rounds.append((batch, ratio, single, added, added_checked))
    batch, ratio, *singles = map(median, zip(*rounds, strict=True))
    scale = 1e6 / len(frames)
    return [f"{batch * scale:.2f}", f"{ratio:.2f}", *(f"{time * scale:.2f}" for time in singles)]


def main() -> None:
    print(f"µs a frame, the median of {ROUNDS} rounds, with {pf.backend()}\n")
    print(
        "| Code | List | LLRs | Batch in Rust | Python over Rust "
        "| One frame in Rust | `decode` adds | `decode_checked` adds |"
    )
    print("|---" * 8 + "|")
    cases = [
        (pf.Code.construct(128, 64, "5g"), 1, 3.0),
        (pf.Code.construct(1024, 512, "5g"), 1, 2.5),
        (pf.Code.construct(2048, 1707, "ga", ebn0=4.0), 1, 4.0),
        (pf.Code.construct(1024, 523, "5g", crc="crc11"), 8, 2.0),
    ]
    for code, list_size, ebn0 in cases:
        floats = noisy(code, ebn0)
        for llrs in pf.Quantizer().quantize(floats), floats:
            case = [f"({code.n}, {code.k})", str(list_size), str(llrs.dtype)]
            print("|", " | ".join(case + race(pf.Decoder(code, list_size), llrs)), "|", flush=True)


if __name__ == "__main__":
    main()
