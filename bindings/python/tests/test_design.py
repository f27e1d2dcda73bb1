import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from oracle import transform

import polar_fec as pf

PAC = pf.Code.construct(64, 32, "rm", precoder=0o133)


def test_a_precoder_is_a_convolution_and_the_list_undoes_it():
    message = np.random.default_rng(1).integers(0, 2, 32)
    v = np.zeros(64, np.uint8)
    v[PAC.information] = message
    u = np.convolve(v, [1, 0, 1, 1, 0, 1, 1])[:64] % 2
    codeword = PAC.encode(message)
    assert_array_equal(transform(codeword), u)
    llrs = 2.0 - 4.0 * codeword
    llrs[[3, 40]] *= -0.5
    assert_array_equal(pf.Decoder(PAC, 8).decode(llrs), message)


def test_a_precoder_and_a_crc_are_kept_and_can_be_removed():
    code = PAC.replace(crc="CRC-16/KERMIT")
    assert (code.precoder, code.crc, code.message_len) == ("0o133", "CRC-16/KERMIT", 16)
    assert pickle.loads(pickle.dumps(code)) == code
    assert code.replace(crc="none") == PAC == PAC.replace(precoder="0o133")
    assert PAC.replace(precoder="none").precoder is None


@pytest.mark.parametrize("precoder", [0, 0o132, 1 << 16 | 1, -1, "133"])
def test_a_bad_precoder_is_refused(precoder):
    with pytest.raises(ValueError, match=r"precoder|negative"):
        PAC.replace(precoder=precoder)


def test_an_even_polynomial_is_warned_of():
    with pytest.warns(UserWarning, match="use 16:0x1021"):
        PAC.replace(crc="16:0x8408")


def test_a_seed_fixes_the_design():
    steps = []
    found = pf.design(24, 10, 2, 0.1, crc="crc6", errors=4, progress=steps.append)
    code, finalists = found["code"], found["finalists"]
    assert (code.length, code.message_len, code.crc) == (24, 10, "crc6")
    assert finalists[0]["code"] == code
    assert sorted(finalists, key=lambda finalist: finalist["ebn0_db"]) == finalists
    assert steps == sorted(steps)
    assert steps[-1] > 0.8
    assert pf.design(24, 10, 2, 0.1, crc="crc6", errors=4, threads=1) == found
    assert_allclose(pf.normal_approximation(24, 10, found["limit_db"]), [0.1], rtol=1e-3)


def test_ctrl_c_keeps_the_best_so_far():
    def interrupt(done):
        if done > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        pf.design(24, 10, 2, 0.1, errors=4, progress=interrupt)
    assert caught.value.best.message_len == 10
