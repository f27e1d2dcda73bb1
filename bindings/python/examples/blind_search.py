"""From the noisy symbols of a slot to its grants, as a sniffer that knows no RNTI finds them.

python blind_search.py [SLOTS]
"""

import sys
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from polar_fec import nr

CCES, SYMBOLS_A_CCE, CELL_ID, ESN0_DB = 16, 54, 326, 3.0
FALSE_ALARM_RATE = 1e-9  # for each candidate
CANDIDATES = [
    (first_cce, level, size)
    for level in (1, 2, 4, 8, 16)
    for first_cce in range(0, CCES, level)
    for size in (39, 57)
]

Contents = tuple[int, int, int, bytes]  # the RNTI, the first CCE, the level and the payload


def transmit(rng: np.random.Generator) -> tuple[NDArray[np.complex128], set[Contents]]:
    """A slot of noise, with a grant for a random RNTI at each of three places."""
    deviation = np.sqrt(10 ** (-ESN0_DB / 10) / 2)
    symbols = rng.normal(0, deviation, 2 * CCES * SYMBOLS_A_CCE).view(np.complex128)
    sent = set()
    for first_cce, level, size in [(0, 8, 39), (8, 2, 39), (12, 4, 57)]:
        rnti, payload = int(rng.integers(2**16)), rng.integers(0, 2, size, np.uint8)
        dci = nr.Dci(size, 108 * level, rnti, n_id=CELL_ID)
        place = slice(first_cce * SYMBOLS_A_CCE, (first_cce + level) * SYMBOLS_A_CCE)
        symbols[place] += dci.encode(payload, modulation="qpsk")
        sent.add((rnti, first_cce, level, payload.tobytes()))
    return symbols, sent


def is_believable(grant: nr.Grant) -> bool:
    size, length = len(grant.payload), 108 * grant.level
    return grant.fit >= nr.fit_threshold(size, length, FALSE_ALARM_RATE, rntis=2**16)


def main(slots: int) -> None:
    rng, search, tally = np.random.default_rng(1), nr.BlindSearch(), Counter[str]()
    for slot in range(slots):
        symbols, sent = transmit(rng)
        for grant in search.run(symbols, CANDIDATES, n_id=CELL_ID):
            if not is_believable(grant):
                tally["rejected"] += 1
                continue
            rnti, first_cce, level, fit = grant.rnti, grant.first_cce, grant.level, grant.fit
            payload = grant.payload
            tally["true" if (rnti, first_cce, level, payload.tobytes()) in sent else "false"] += 1
            if slot == 0:
                print(f"RNTI {rnti:#06x} at CCE {first_cce}, level {level}, fit {fit:.2f}")
    print(
        f"{slots} slots: {tally['true']} of {3 * slots} grants found, {tally['false']} false;",
        f"the fit rejected {tally['rejected']}",
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
