"""Fast encoders and decoders for polar codes.

    code = Code.construct(1024, 523, "5g", crc="crc11")
    codewords = code.encode(messages)
    messages, passed = Decoder(code, list_size=8).decode_checked(llrs)

The last axis of an array is a frame, and any others count frames. A positive LLR means bit 0.
polar_fec.nr has the control channels of 5G NR, polar_fec.reconcile reconciles keys, and
polar_fec.gnuradio has blocks for GNU Radio.
"""

from . import nr, reconcile
from ._native import (
    Code,
    Decoder,
    Quantizer,
    __version__,
    backend,
    design,
    normal_approximation,
    simulate,
)

__all__ = [
    "Code",
    "Decoder",
    "Quantizer",
    "__version__",
    "backend",
    "design",
    "normal_approximation",
    "nr",
    "reconcile",
    "simulate",
]
