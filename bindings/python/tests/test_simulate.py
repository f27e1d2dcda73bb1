import math

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import polar_fec as pf

CODE = pf.Code.construct(64, 32, "5g", crc="crc6")
# Two copies of one bit have the error rates of uncoded BPSK.
REPETITION = pf.Code.from_frozen(2, [0])


def counts(code=CODE, **options):
    return pf.simulate(code, **{"frames": 300, "errors": None, **options})["bit_errors"].tolist()


@pytest.mark.parametrize(
    ("options", "column", "expected"),
    [
        ({"ebn0": 0}, "ebn0_db", math.erfc(1) / 2),
        ({"esn0": 0}, "esn0_db", math.erfc(2**0.5) / 2),
        ({"erasure": 0.5}, "probability", 0.5**2 / 2),
        ({"crossover": 0.1}, "probability", 0.1),
    ],
)
def test_each_channel_gives_its_known_error_rate(options, column, expected):
    results = pf.simulate(REPETITION, errors=1000, **options)
    assert results[column].tolist() == list(options.values())
    assert results["frame_errors"].tolist() == [1000]
    assert results["fer"][0] == pytest.approx(expected, rel=0.1)
    assert results["fer_low"][0] < results["fer"][0] < results["fer_high"][0]


def test_pandas_and_matplotlib_take_the_results():
    results = pf.simulate(CODE, ebn0=np.arange(3), errors=20)
    table = pd.DataFrame(results)
    assert table.ebn0_db.tolist() == [0, 1, 2]
    assert (table.ber == table.bit_errors / (26 * table.frames)).all()
    assert (table.undetected_errors < table.frame_errors).all()
    (line,) = Figure().subplots().semilogy("ebn0_db", "fer", data=results)
    assert line.get_ydata().tolist() == table.fer.tolist()


def test_threads_and_other_points_change_no_count():
    assert counts(ebn0=[1, 2], threads=1) == counts(ebn0=1, threads=3) + counts(ebn0=2)


@pytest.mark.parametrize(
    ("base", "change"),
    [
        ({}, {"seed": 1}),
        ({}, {"list_size": 4}),
        ({"list_size": 32}, {"adaptive": True}),
        ({}, {"scan": 2}),
        ({}, {"modulation": "16qam"}),
        ({}, {"fading": "rayleigh"}),
        ({"llr": "i8", "scale": "auto"}, {"scale": 0.25}),
    ],
)
def test_each_option_has_an_effect(base, change):
    assert counts(ebn0=1, **base) != counts(ebn0=1, **base | change)


def test_a_chain_is_simulated_with_its_own_list():
    eight, one = pf.nr.Uci(32, 64), pf.nr.Uci(32, 64, list_size=1)
    assert counts(eight, ebn0=3) < counts(one, ebn0=3) == counts(eight, ebn0=3, list_size=1)


def test_time_ends_a_point():
    results = pf.simulate(CODE, ebn0=50, frames=None, time=0.05)
    assert results["frames"][0] > 0 == results["frame_errors"][0]
