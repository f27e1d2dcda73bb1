import pickle

import numpy as np
import pytest

from polar_fec.reconcile import MessageError, Plan, ReconciliationError

PLAN = Plan(3000, crossover=0.03)


def keys(error_rate):
    rng = np.random.default_rng(1)
    key = rng.integers(2, size=PLAN.key_len)
    return key, key ^ (rng.random(key.size) < error_rate)


@pytest.mark.parametrize("dtype", [None, np.int8, np.float64])
def test_bob_finds_the_key_from_bits_or_llrs(dtype):
    key, noisy = keys(0.05)
    alice = PLAN.alice(key.astype(bool))
    bob = PLAN.bob(llrs=(1 - 2 * noisy).astype(dtype)) if dtype else PLAN.bob(list(noisy))
    sent = 0
    for message in alice:
        assert type(message) is bytes
        sent += 8 * len(message)
        if bob.receive(message):
            break
    assert bob.key.dtype == np.uint8
    assert np.array_equal(bob.key, key)
    assert bob.corrected == np.sum(key != noisy)
    assert (bob.disclosed, bob.rounds) == (alice.disclosed, alice.rounds)
    assert 0 < sent - bob.disclosed <= 8 * 16 * bob.rounds


def test_bad_messages_leave_bob_able_to_go_on():
    key, noisy = keys(0.05)
    bob, (first, second, third, *rest) = PLAN.bob(noisy), PLAN.alice(key)
    assert not bob.receive(bytearray(first))
    stranger = next(Plan(3000, 0.04).alice(key))
    bad = {"repeated": first, "cut": second[:-1], "order": third, "another plan": stranger}
    for words, message in bad.items():
        with pytest.raises(MessageError, match=words):
            bob.receive(message)
    with pytest.raises(TypeError):
        bob.receive(second.hex())
    assert any(bob.receive(memoryview(message)) for message in [second, third, *rest])
    assert np.array_equal(bob.key, key)


def test_a_cap_ends_with_an_error_and_no_key():
    key, noisy = keys(0.1)
    plan = Plan(3000, 0.03, max_disclosed=900)
    bob, (*earlier, last) = plan.bob(noisy), plan.alice(key)
    assert not any(map(bob.receive, earlier))
    with pytest.raises(ReconciliationError, match="cap of 900"):
        bob.receive(last)
    assert bob.disclosed <= 900
    for name in "key", "corrected":
        with pytest.raises(ReconciliationError, match="no key"):
            getattr(bob, name)


def test_a_plan_is_saved_whole():
    plan = Plan(3000, 0.1 / 3, list_size=4, max_disclosed=2000)
    copies = [pickle.loads(pickle.dumps(plan)), Plan.from_bytes(plan.to_bytes()), eval(repr(plan))]
    assert {plan, PLAN, *copies} == {plan, PLAN}
    assert plan != PLAN
    assert (plan.crossover, plan.list_size, plan.max_disclosed) == (0.1 / 3, 4, 2000)
    assert type(pickle.loads(pickle.dumps(MessageError("cut")))) is MessageError


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("out of range", lambda: Plan(100, 0.02)),
        ("negative", lambda: Plan(3000, 0.02, max_disclosed=-1)),
        ("raise the cap", lambda: Plan(3000, 0.02, max_disclosed=10)),
        ("below 0.5", lambda: Plan(3000, 2)),
        ("no saved plan", lambda: Plan.from_bytes(b"plan")),
        ("3000 bits", lambda: PLAN.alice(np.zeros(375))),
        ("flat", lambda: PLAN.alice(np.zeros((2, 1500)))),
        ("each 0 or 1", lambda: PLAN.bob(np.full(3000, -1.5))),
        ("NaN", lambda: PLAN.bob(llrs=np.resize([-1, np.nan], 3000))),
        ("either bits or llrs", PLAN.bob),
        ("either bits or llrs", lambda: PLAN.bob(np.zeros(3000), llrs=np.ones(3000))),
    ],
)
def test_bad_arguments_are_refused(words, call):
    with pytest.raises(ValueError, match=words):
        call()


def test_bits_given_as_llrs_get_a_warning():
    with pytest.warns(UserWarning, match="all 0 or 1"):
        PLAN.bob(llrs=keys(0.03)[1])


def test_a_message_must_be_bytes():
    with pytest.raises(TypeError, match="message is of type str; pass bytes"):
        PLAN.bob(keys(0.03)[1]).receive("abc")


def test_llrs_that_are_all_nan_are_refused():
    with pytest.warns(UserWarning, match="NaN"), pytest.raises(ValueError, match="NaN"):
        PLAN.bob(llrs=np.full(3000, np.nan))
