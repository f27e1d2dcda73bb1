"""An encoder and a decoder for GNU Radio 3.10, which by default agree with its own polar blocks.

`python3 -m polar_fec.gnuradio install` adds them to GNU Radio Companion.
"""

try:
    from ._blocks import CRC_FAILED, Decoder, Encoder
except ModuleNotFoundError as error:
    if error.name not in ("gnuradio", "pmt"):
        raise
    raise ModuleNotFoundError(
        "this Python has no GNU Radio; install polar-fec for the Python that runs your flowgraphs",
        name=error.name,
    ) from None

__all__ = ["CRC_FAILED", "Decoder", "Encoder"]
