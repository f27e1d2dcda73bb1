"""The control channels of 5G NR, as in 3GPP TS 38.212, with the scrambling of TS 38.211.

    dci = Dci(40, 108, rnti=17921, n_id=326)
    symbols = dci.encode(payloads, modulation="qpsk")
    payloads, passed = dci.decode_checked(symbols)
    grants = BlindSearch().run(slot, candidates, n_id=326)

Wherever LLRs go in, complex values are QPSK symbols.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._native import Bch, BlindSearch, Chain, Dci, Mib, MibPayload, Uci, fit_threshold

__all__ = [
    "Bch",
    "BlindSearch",
    "Chain",
    "Dci",
    "Grant",
    "Mib",
    "MibPayload",
    "Uci",
    "fit_threshold",
]


@dataclass(frozen=True, eq=False)
class Grant:
    """DCI that a BlindSearch found, with its place and its fit."""

    rnti: int
    first_cce: int
    level: int
    fit: float
    payload: NDArray[np.uint8]
