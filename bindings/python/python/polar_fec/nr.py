"""The control channels of 5G NR, as in 3GPP TS 38.212.

    dci = Dci(40, 108, rnti=17921)
    codewords = dci.encode(payloads)
    payloads, passed = dci.decode_checked(llrs)

Scrambling and modulation (TS 38.211) are the caller's.
"""

from ._native import Bch, Chain, Dci, Mib, MibPayload, Uci

__all__ = ["Bch", "Chain", "Dci", "Mib", "MibPayload", "Uci"]
