"""The blocks."""

from typing import Any, Final, Literal

import numpy as np
import pmt
from gnuradio import blocks, gr
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._native import Code
from ._lifetime import hold_while_connected

Order = Literal["natural", "bit-reversed"]

CRC_FAILED: Final = "crc_failed"
"""The key of the tag on the first bit of each message that failed its CRC."""

# A call into a Python block costs as much as decoding a hundred frames, and a default buffer holds
# only 16,384 LLRs. In a larger one they queue up, and share a call.
_BACKLOG_LLRS: Final = 1 << 18


def _syndrome(code: Code, frozen_values: ArrayLike) -> NDArray[np.uint8] | None:
    """The coset whose frozen bits have these values, or None for the code itself."""
    values = np.asarray(frozen_values)
    frozen = code.frozen[code.frozen < code.length]
    if values.ndim != 1 or not np.isin(values, (0, 1)).all() or values[len(frozen) :].any():
        raise ValueError(
            f"frozen_values is no list of up to {len(frozen)} bits; "
            "give a 0 or a 1 for each frozen position that is sent, in rising order"
        )
    if not values.any():
        return None
    u = np.zeros(code.length, np.uint8)
    u[frozen[np.flatnonzero(values)]] = 1
    return np.delete(u, code.information[: code.message_len])


class _FrameBlock(gr.basic_block):  # type: ignore[misc]
    """Turns each whole frame of a stream into a frame of bits."""

    def __init__(
        self, name: str, dtype: type[np.generic], takes: int, gives: int, length_tag: str
    ) -> None:
        super().__init__(name, in_sig=[dtype], out_sig=[np.uint8])
        self._takes, self._gives = takes, gives
        self._length_tag = pmt.intern(length_tag)
        # The scheduler sizes both buffers by these.
        self.set_output_multiple(gives)
        self.set_relative_rate(gives, takes)
        self.set_tag_propagation_policy(gr.TPP_DONT)

    def set_max_noutput_items(self, items: int) -> None:
        """Limits what one call gives, but never to less than a frame."""
        self.gateway.set_max_noutput_items(max(items, self._gives))

    def _output_offset(self, offset: int) -> int:
        """The same place in the same frame. A frame's first and last items keep those roles."""
        frame, item = divmod(offset, self._takes)
        last = self._gives - 1
        nearest = (item * self._gives + self._takes // 2) // self._takes
        return frame * self._gives + (last if 0 < item == self._takes - 1 else min(nearest, last))

    def _move_tags(self, items: int) -> None:
        for tag in self.get_tags_in_window(0, 0, items):
            offset, value = self._output_offset(tag.offset), tag.value
            if pmt.eq(tag.key, self._length_tag) and pmt.is_integer(value):
                value = pmt.from_long(self._output_offset(tag.offset + pmt.to_long(value)) - offset)
            self.add_item_tag(0, offset, tag.key, value, tag.srcid)

    def _convert(self, frames: NDArray[Any]) -> NDArray[np.uint8]:
        raise NotImplementedError

    def forecast(self, noutput_items: int, ninputs: int) -> list[int]:
        # However much room there is, one frame is enough to work on.
        return [self._takes] * ninputs

    def general_work(self, inputs: list[NDArray[Any]], outputs: list[NDArray[np.uint8]]) -> int:
        count = min(len(inputs[0]) // self._takes, len(outputs[0]) // self._gives)
        bits = self._convert(inputs[0][: count * self._takes].reshape(count, self._takes))
        outputs[0][: bits.size] = bits.ravel()
        self._move_tags(count * self._takes)
        self.consume_each(count * self._takes)
        return bits.size


hold_while_connected(_FrameBlock)


class Encoder(_FrameBlock):
    """A stream of message bits in, and of codeword bits out, each the lowest bit of a byte.

    codeword_order: replaces the code's own. The default is GNU Radio's.
    frozen_values: the bits at the frozen positions, rising. Those left out are 0.
    length_tag: the key of the tags that hold a packet's length, which is rescaled.
    """

    def __init__(
        self,
        code: Code,
        *,
        codeword_order: Order = "bit-reversed",
        frozen_values: ArrayLike = (),
        length_tag: str = "packet_len",
    ) -> None:
        self._code = code.replace(codeword_order=codeword_order)
        self._syndrome = _syndrome(code, frozen_values)
        super().__init__("polar_fec_encoder", np.uint8, code.message_len, code.length, length_tag)

    def _convert(self, frames: NDArray[np.uint8]) -> NDArray[np.uint8]:
        return self._code.encode(frames & 1, syndrome=self._syndrome)


class _DecoderCore(_FrameBlock):
    def __init__(
        self,
        decoder: _native.Decoder,
        negate: bool,
        syndrome: NDArray[np.uint8] | None,
        length_tag: str,
    ) -> None:
        self._decoder, self._negate, self._syndrome = decoder, negate, syndrome
        self._tag = pmt.intern(CRC_FAILED)
        takes, gives = decoder.code.length, decoder.code.message_len
        super().__init__("polar_fec_decoder_core", np.float32, takes, gives, length_tag)

    def _convert(self, frames: NDArray[np.float32]) -> NDArray[np.uint8]:
        llrs = -frames if self._negate else frames
        messages, passed = self._decoder.decode_checked(llrs, syndrome=self._syndrome)
        for frame in (~passed).nonzero()[0].tolist():
            offset = self.nitems_written(0) + frame * self._gives
            self.add_item_tag(0, offset, self._tag, pmt.PMT_T, self.alias_pmt())
        return messages


class Decoder(gr.hier_block2):  # type: ignore[misc]
    """A stream of float LLRs in, and of message bits out, one a byte.

    The first bit of a message that failed its CRC has the tag "crc_failed".

    list_size, adaptive: as for polar_fec.Decoder.
    positive_bit: the bit that a positive LLR means. The default is GNU Radio's.
    codeword_order, frozen_values, length_tag: as for Encoder.
    """

    def __init__(
        self,
        code: Code,
        list_size: int = 1,
        *,
        adaptive: bool = False,
        positive_bit: Literal[0, 1] = 1,
        codeword_order: Order = "bit-reversed",
        frozen_values: ArrayLike = (),
        length_tag: str = "packet_len",
    ) -> None:
        if positive_bit not in (0, 1):
            raise ValueError(f"positive_bit is {positive_bit!r}; use 0 or 1")
        code = code.replace(codeword_order=codeword_order)
        decoder = _native.Decoder(code, list_size, adaptive=adaptive)
        self._core = _DecoderCore(
            decoder, positive_bit == 1, _syndrome(code, frozen_values), length_tag
        )
        self._backlog = blocks.copy(gr.sizeof_float)
        self._backlog.set_min_output_buffer(0, _BACKLOG_LLRS)
        floats, bits = gr.io_signature(1, 1, gr.sizeof_float), gr.io_signature(1, 1, gr.sizeof_char)
        super().__init__("polar_fec_decoder", floats, bits)
        self.connect(self, self._backlog, self._core, self)

    def set_max_noutput_items(self, items: int) -> None:
        """Limits what one call gives, but never to less than a message."""
        self._core.set_max_noutput_items(items)
