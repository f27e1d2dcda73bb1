from collections.abc import Callable, Iterable
from os import PathLike
from typing import (
    Any,
    Literal,
    SupportsIndex,
    TypeAlias,
    TypedDict,
    final,
    overload,
    type_check_only,
)

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import Self, disjoint_base

from .nr import Grant

__all__ = [
    "Alice",
    "Bch",
    "BlindSearch",
    "Bob",
    "Chain",
    "Code",
    "Dci",
    "Decoder",
    "MessageError",
    "Mib",
    "MibPayload",
    "Plan",
    "Quantizer",
    "ReconciliationError",
    "Uci",
    "__version__",
    "backend",
    "design",
    "fit_threshold",
    "normal_approximation",
    "simulate",
]

_Bits: TypeAlias = NDArray[np.uint8]
_Reals: TypeAlias = NDArray[np.float32]
_Rntis: TypeAlias = SupportsIndex | Iterable[SupportsIndex] | NDArray[Any] | None
_Verdicts: TypeAlias = NDArray[np.bool_]
_Path: TypeAlias = str | PathLike[str]
_Order: TypeAlias = Literal["natural", "bit-reversed"]
_Packing: TypeAlias = Literal["msb-first", "lsb-first"]
_Backend: TypeAlias = Literal["portable", "sse2", "sse4.1", "avx2", "avx512", "neon"]
_Format: TypeAlias = Literal[
    "frozen-mask",
    "info-mask",
    "frozen-indices",
    "info-indices",
    "frozen-indices-from-1",
    "info-indices-from-1",
    "least-reliable-first",
    "most-reliable-first",
    "reliabilities",
    "unreliabilities",
]

__version__: str

def backend() -> str: ...

@final
class Code:
    @staticmethod
    def construct(
        n: int,
        k: int,
        method: Literal["5g", "ga", "tal-vardy", "bec", "rm"],
        *,
        ebn0: float | None = None,
        sigma: float | None = None,
        erasure: float | None = None,
        crossover: float | None = None,
        crc: str | None = None,
        precoder: int | str | None = None,
        systematic: bool = False,
        length: int | None = None,
        codeword_order: _Order = "natural",
    ) -> Code: ...
    @staticmethod
    def from_frozen(
        n: int,
        frozen: Iterable[SupportsIndex] | NDArray[Any],
        *,
        crc: str | None = None,
        precoder: int | str | None = None,
        systematic: bool = False,
        length: int | None = None,
        codeword_order: _Order = "natural",
    ) -> Code: ...
    @staticmethod
    def from_frozen_mask(
        mask: ArrayLike,
        *,
        crc: str | None = None,
        precoder: int | str | None = None,
        systematic: bool = False,
        length: int | None = None,
        codeword_order: _Order = "natural",
    ) -> Code: ...
    @staticmethod
    def from_file(
        path: _Path,
        *,
        n: int | None = None,
        k: int | None = None,
        format: _Format | None = None,
        bit_reversed: bool | None = None,
        crc: str | None = None,
        precoder: int | str | None = None,
        systematic: bool | None = None,
        length: int | None = None,
        codeword_order: _Order | None = None,
    ) -> Code: ...
    def save(self, path: _Path, *, indices: bool = False, note: str = "") -> None: ...
    def replace(
        self,
        *,
        crc: str | None = None,
        precoder: int | str | None = None,
        systematic: bool | None = None,
        length: int | None = None,
        codeword_order: _Order | None = None,
    ) -> Code: ...
    def encode(
        self,
        messages: ArrayLike,
        *,
        syndrome: ArrayLike | None = None,
        packed: bool = False,
        packing: _Packing | None = None,
    ) -> _Bits: ...
    def syndrome(self, bits: ArrayLike) -> _Bits: ...
    @property
    def n(self) -> int: ...
    @property
    def k(self) -> int: ...
    @property
    def message_len(self) -> int: ...
    @property
    def length(self) -> int: ...
    @property
    def rate(self) -> float: ...
    @property
    def crc(self) -> str | None: ...
    @property
    def precoder(self) -> str | None: ...
    @property
    def systematic(self) -> bool: ...
    @property
    def codeword_order(self) -> _Order: ...
    @property
    def frozen(self) -> NDArray[np.intp]: ...
    @property
    def information(self) -> NDArray[np.intp]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Decoder:
    def __new__(
        cls,
        code: Code,
        list_size: int | None = None,
        *,
        adaptive: bool = False,
        scan: int | None = None,
        scale: float | Literal["auto"] | None = None,
        backend: _Backend | None = None,
        threads: int = 1,
    ) -> Self: ...
    def decode(
        self,
        llrs: ArrayLike,
        *,
        syndrome: ArrayLike | None = None,
        codewords: bool = False,
        packed: bool = False,
        packing: _Packing | None = None,
    ) -> _Bits: ...
    @overload
    def decode_checked(
        self,
        llrs: ArrayLike,
        *,
        syndrome: ArrayLike | None = None,
        codewords: bool = False,
        packed: bool = False,
        packing: _Packing | None = None,
        fit: Literal[False] = False,
    ) -> tuple[_Bits, _Verdicts]: ...
    @overload
    def decode_checked(
        self,
        llrs: ArrayLike,
        *,
        syndrome: ArrayLike | None = None,
        codewords: bool = False,
        packed: bool = False,
        packing: _Packing | None = None,
        fit: Literal[True],
    ) -> tuple[_Bits, _Verdicts, _Reals]: ...
    def decode_list(self, llrs: ArrayLike) -> tuple[_Bits, _Reals, _Verdicts]: ...
    def decode_soft(self, llrs: ArrayLike) -> tuple[_Reals, _Reals, _Verdicts]: ...
    @property
    def code(self) -> Code: ...
    @property
    def list_size(self) -> int: ...
    @property
    def adaptive(self) -> bool: ...
    @property
    def scan(self) -> int | None: ...
    @property
    def scale(self) -> float | Literal["auto"] | None: ...
    @property
    def backend(self) -> _Backend: ...
    @property
    def threads(self) -> int: ...

@final
class Quantizer:
    def __new__(cls, scale: float = 4.0) -> Self: ...
    @staticmethod
    def fit(llrs: ArrayLike) -> Quantizer: ...
    def quantize(self, llrs: ArrayLike) -> NDArray[np.int8]: ...
    @property
    def scale(self) -> float: ...
    def __eq__(self, other: object, /) -> bool: ...

@disjoint_base
class Chain:
    @overload
    def encode(self, payloads: ArrayLike, *, modulation: None = None) -> _Bits: ...
    @overload
    def encode(
        self, payloads: ArrayLike, *, modulation: Literal["qpsk"]
    ) -> NDArray[np.complex64]: ...
    def decode(self, llrs: ArrayLike) -> _Bits: ...
    @overload
    def decode_checked(
        self, llrs: ArrayLike, *, fit: Literal[False] = False
    ) -> tuple[_Bits, _Verdicts]: ...
    @overload
    def decode_checked(
        self, llrs: ArrayLike, *, fit: Literal[True]
    ) -> tuple[_Bits, _Verdicts, _Reals]: ...
    @property
    def payload_len(self) -> int: ...
    @property
    def length(self) -> int: ...
    @property
    def list_size(self) -> int: ...
    @property
    def adaptive(self) -> bool: ...
    @property
    def threads(self) -> int: ...

@final
class Dci(Chain):
    def __new__(
        cls,
        payload_len: int,
        length: int,
        rnti: int = 0,
        *,
        n_id: int | None = None,
        n_rnti: int | None = None,
        list_size: int = 8,
        adaptive: bool = False,
        strict: bool = False,
        negate: bool = False,
        threads: int = 1,
    ) -> Self: ...
    @overload
    def search(
        self, llrs: ArrayLike, rntis: _Rntis = None, *, fit: Literal[False] = False
    ) -> tuple[_Bits, _Verdicts, NDArray[np.uint16]]: ...
    @overload
    def search(
        self, llrs: ArrayLike, rntis: _Rntis = None, *, fit: Literal[True]
    ) -> tuple[_Bits, _Verdicts, NDArray[np.uint16], _Reals]: ...
    @property
    def rnti(self) -> int: ...

@final
class Bch(Chain):
    def __new__(
        cls,
        *,
        n_id: int | None = None,
        ssb: int | None = None,
        list_size: int = 8,
        adaptive: bool = False,
        negate: bool = False,
        threads: int = 1,
    ) -> Self: ...

@final
class Mib(Chain):
    def __new__(
        cls,
        cell_id: int,
        l_max: Literal[4, 8, 64],
        *,
        ssb: int | None = None,
        list_size: int = 8,
        adaptive: bool = False,
        negate: bool = False,
        threads: int = 1,
    ) -> Self: ...
    @property
    def cell_id(self) -> int: ...
    @property
    def l_max(self) -> Literal[4, 8, 64]: ...

@final
class Uci(Chain):
    def __new__(
        cls,
        payload_len: int,
        length: int,
        qm: Literal[1, 2, 4, 6, 8] = 2,
        *,
        n_id: int | None = None,
        n_rnti: int | None = None,
        list_size: int = 8,
        adaptive: bool = False,
        negate: bool = False,
        threads: int = 1,
    ) -> Self: ...
    @property
    def qm(self) -> Literal[1, 2, 4, 6, 8]: ...

@final
class BlindSearch:
    def __new__(
        cls,
        *,
        list_size: int = 8,
        adaptive: bool = False,
        strict: bool = False,
        negate: bool = False,
    ) -> Self: ...
    def run(
        self,
        llrs: ArrayLike,
        candidates: Iterable[tuple[int, int, int]] | NDArray[np.integer[Any]],
        rntis: _Rntis = None,
        *,
        n_id: int | None = None,
        n_rnti: int | None = None,
    ) -> list[Grant]: ...

def fit_threshold(
    payload_len: int, length: int, false_alarm_rate: float, *, rntis: int = 1
) -> float: ...

@final
class MibPayload:
    def __new__(
        cls, message: bytes, frame_number: int = 0, half_frame: bool = False, ssb_bits: int = 0
    ) -> Self: ...
    @staticmethod
    def from_bits(bits: ArrayLike) -> MibPayload: ...
    def to_bits(self) -> _Bits: ...
    @property
    def message(self) -> bytes: ...
    @property
    def frame_number(self) -> int: ...
    @property
    def half_frame(self) -> bool: ...
    @property
    def ssb_bits(self) -> int: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

def simulate(
    code: Code | Chain,
    *,
    ebn0: ArrayLike | None = None,
    esn0: ArrayLike | None = None,
    erasure: ArrayLike | None = None,
    crossover: ArrayLike | None = None,
    list_size: int | None = None,
    adaptive: bool | None = None,
    scan: int | None = None,
    llr: Literal["f32", "i8"] = "f32",
    scale: float | Literal["auto"] | None = None,
    modulation: Literal["bpsk", "qpsk", "16qam", "64qam"] = "bpsk",
    fading: Literal["none", "rayleigh"] = "none",
    errors: int | None = 100,
    frames: int | None = 1000000000,
    time: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> dict[str, NDArray[Any]]: ...

@type_check_only
class _Finalist(TypedDict):
    code: Code
    recipe: str
    ebn0_db: float
    uncertainty_db: float

@type_check_only
class _Designed(TypedDict):
    code: Code
    finalists: list[_Finalist]
    limit_db: float | None

def design(
    length: int,
    message_bits: int,
    list_size: int = 8,
    target_fer: float = 0.001,
    *,
    crc: str | None = None,
    errors: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> _Designed: ...
def normal_approximation(
    length: int, message_bits: int, ebn0: ArrayLike
) -> NDArray[np.float64]: ...

class MessageError(ValueError): ...
class ReconciliationError(RuntimeError): ...

@final
class Plan:
    def __new__(
        cls, key_len: int, crossover: float, list_size: int = 8, *, max_disclosed: int | None = None
    ) -> Self: ...
    def alice(self, key: ArrayLike) -> Alice: ...
    def bob(self, bits: ArrayLike | None = None, *, llrs: ArrayLike | None = None) -> Bob: ...
    def to_bytes(self) -> bytes: ...
    @staticmethod
    def from_bytes(data: bytes | bytearray | memoryview) -> Plan: ...
    @property
    def key_len(self) -> int: ...
    @property
    def crossover(self) -> float: ...
    @property
    def list_size(self) -> int: ...
    @property
    def max_disclosed(self) -> int | None: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Alice:
    def __iter__(self) -> Self: ...
    def __next__(self) -> bytes: ...
    @property
    def disclosed(self) -> int: ...
    @property
    def rounds(self) -> int: ...

@final
class Bob:
    def receive(self, message: bytes | bytearray | memoryview) -> bool: ...
    @property
    def key(self) -> _Bits: ...
    @property
    def corrected(self) -> int: ...
    @property
    def disclosed(self) -> int: ...
    @property
    def rounds(self) -> int: ...
