"""What a call costs in Python: `python benches/overhead.py`, with a release build.

A batch spreads the cost of a call over many frames, so the rest of one frame's time is that cost,
and what the decoder gains from frames side by side. `polar bench` has the times in Rust.
"""

from collections.abc import Callable
from functools import partial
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


def race(make: Callable[[], pf.Decoder], llrs: NDArray[Any]) -> list[str]:
    decoder, frames, rounds = make(), list(llrs), []
    for _ in range(ROUNDS):
        first = seconds(make().decode, [llrs])
        batch = seconds(decoder.decode, [llrs])
        singles = seconds(decoder.decode, frames), seconds(decoder.decode_checked, frames)
        rounds.append((batch, first, *singles))
    return [f"{median(times) * 1e6 / len(frames):.2f}" for times in zip(*rounds, strict=True)]


def main() -> None:
    print(f"µs a frame, the median of {ROUNDS} rounds, with {pf.backend()}\n")
    print("| Code | List | LLRs | In a batch | A decoder's first | `decode` | `decode_checked` |")
    print("|---" * 7 + "|")
    cases = [
        (pf.Code.construct(128, 64, "5g"), 1, 3.0),
        (pf.Code.construct(1024, 512, "5g"), 1, 2.5),
        (pf.Code.construct(2048, 1707, "ga", ebn0=4.0), 1, 4.0),
        (pf.Code.construct(1024, 523, "5g", crc="crc11"), 8, 2.0),
    ]
    for code, list_size, ebn0 in cases:
        floats = noisy(code, ebn0)
        for llrs, scale in (pf.Quantizer().quantize(floats), None), (floats, 4), (floats, None):
            case = [f"({code.n}, {code.k})", str(list_size), f"{llrs.dtype}, scale {scale}"]
            times = race(partial(pf.Decoder, code, list_size, scale=scale), llrs)
            print("|", " | ".join(case + times), "|", flush=True)


if __name__ == "__main__":
    main()
