"""Every setting, valid or not, gives the same bits or the same refusal in all four interfaces.

POLAR_BUILD names the folder that has the command, the C library and the Rust example, as
`cargo build --workspace --lib --bins --examples` leaves them in target/debug.
"""

import ctypes
import itertools
import os
import subprocess
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import pytest
from oracle import link

import polar_fec as pf

BUILD = Path(os.environ.get("POLAR_BUILD", ""))
pytestmark = [
    pytest.mark.skipif("POLAR_BUILD" not in os.environ, reason="POLAR_BUILD is not set"),
    pytest.mark.filterwarnings("ignore::UserWarning"),
]

PLAIN = pf.Code.construct(32, 18, "5g")
CODES = {
    "plain": PLAIN,
    "checked": PLAIN.replace(crc="crc6"),
    "precoded": PLAIN.replace(crc="crc6", precoder=0o133),
}


@dataclass(frozen=True)
class Settings:
    list_size: int | None = None
    adaptive: bool = False
    scan: int | None = None
    scale: float | str | None = None
    backend: str | None = None

    def words(self):
        named = {"list": self.list_size, "scan": self.scan}
        named |= {"scale": self.scale, "backend": self.backend}
        words = [f"{name}={value}" for name, value in named.items() if value is not None]
        return words + ["adaptive"] * self.adaptive


def every_setting(dtype):
    scales = [None, "auto"] + [2.5] * (dtype == "f4")
    sizes = [None, 0, 3, 512, *(1 << stages for stages in range(9))]
    for size, adaptive in itertools.product(sizes, [False, True]):
        for scale in scales if size in (None, 8) else [None]:
            yield Settings(size, adaptive, scale=scale)
    for scan, scale in itertools.product([0, 2, 1001], scales):
        yield Settings(scan=scan, scale=scale)
    yield from (Settings(1, scan=2), Settings(8, scan=2), Settings(adaptive=True, scan=2))
    yield from (Settings(scale=scale) for scale in (0, -1, np.inf))
    for backend in ("portable", "sse2", "sse4.1", "avx2", "avx512", "neon", "mmx"):
        yield Settings(4, backend=backend)


def lines(messages, passed):
    rows = zip(passed, messages, strict=True)
    return [f"{int(verdict)} {''.join(map(str, message))}" for verdict, message in rows]


def run(*words):
    return subprocess.run([BUILD / words[0], *words[1:]], capture_output=True, text=True)


def in_rust(code, llrs, settings):
    is_i8 = ["i8"] * (llrs.dtype == "i1")
    ran = run("examples/settings", "code.txt", "llrs", *settings.words(), *is_i8)
    return ran.stderr.strip().removeprefix("error: ") if ran.returncode else ran.stdout.splitlines()


def in_the_command(code, llrs, settings):
    if settings.backend:
        return None
    options = [f"--{word}" for word in settings.words()]
    options += ["--llr=i8"] if llrs.dtype == "i1" else ["--quantize"] * (settings.scale is not None)
    options += ["--status=status.txt", "--output-format=text"]
    ran = run("polar", "decode", "--code=code.txt", "llrs", *options)
    if ran.returncode:
        return ran.stderr.splitlines()[-1].split(": ")[-1]
    return lines(map(str.split, ran.stdout.splitlines()), Path("status.txt").read_text().split())


def in_python(code, llrs, settings):
    # A decoder takes either type, so SCAN takes int8 at its value, in floats.
    if llrs.dtype == "i1" and settings.scan is not None and settings.scale is None:
        return None
    try:
        return lines(*pf.Decoder(code, **asdict(settings)).decode_checked(llrs))
    except ValueError as error:
        return str(error)


def in_c(code, llrs, settings):
    size, adaptive, scan, scale, backend = asdict(settings).values()
    # One name for the algorithm cannot contradict itself.
    if (scan is not None and (size or adaptive)) or (adaptive and size is None):
        return None
    name = "sc" if size is None else f"{'adaptive' if adaptive else 'list'} {size}"
    name = name if scan is None else f"scan {scan}"
    precision, scale = {None: (0, 0), "auto": (2, 0)}.get(scale, (1, scale))

    c, handle, decoder = (
        ctypes.CDLL(str(BUILD / "libpolar.so")),
        ctypes.c_void_p(),
        ctypes.c_void_p(),
    )
    c.polar_last_error.restype = ctypes.c_char_p
    assert c.polar_code_from_file(b"code.txt", ctypes.byref(handle)) == 0
    llr_type, decode = (
        (2, c.polar_decode_batch_i8) if llrs.dtype == "i1" else (1, c.polar_decode_batch_f32)
    )
    choices = name.encode(), precision, ctypes.c_float(scale), backend and backend.encode()
    status = c.polar_decoder_build(handle, llr_type, *choices, ctypes.byref(decoder))
    c.polar_code_free(handle)
    if status:
        return c.polar_last_error().decode()
    messages, passed = np.zeros((len(llrs), code.message_len), "u1"), np.zeros(len(llrs), "u1")
    arrays = [(array.ctypes, ctypes.c_size_t(array.size)) for array in (llrs, messages, passed)]
    assert decode(decoder, *itertools.chain(*arrays)) == 0
    c.polar_decoder_free(decoder)
    return lines(messages, passed)


@pytest.mark.parametrize("dtype", ["f4", "i1"])
@pytest.mark.parametrize("name", CODES)
def test_all_interfaces_agree(name, dtype, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, (_, llrs) = CODES[name], link(CODES[name], 1.0, 20)
    llrs = pf.Quantizer().quantize(llrs) if dtype == "i1" else llrs.astype(dtype)
    llrs[3] = 0
    code.save("code.txt")
    llrs.tofile("llrs")
    results = set()
    for settings in every_setting(dtype):
        expected = in_rust(code, llrs, settings)
        results.add(str(expected))
        for interface in (in_the_command, in_python, in_c):
            given = interface(code, llrs, settings)
            assert given is None or given == expected, (interface.__name__, settings)
    refusals = {result for result in results if not result.startswith("[")}
    assert len(results - refusals) >= 3
    assert len(refusals) >= 10
