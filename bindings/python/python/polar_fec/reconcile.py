"""Key reconciliation in rounds, as in quantum key distribution.

    plan = Plan(105_976, crossover=0.036, list_size=32)
    alice, bob = plan.alice(key), plan.bob(noisy_bits)
    for message in alice:
        if bob.receive(message):
            break
    bob.key, bob.disclosed, bob.rounds

Carrying the messages, authentication, verification and privacy amplification are the caller's.
"""

from ._native import Alice, Bob, MessageError, Plan, ReconciliationError

__all__ = ["Alice", "Bob", "MessageError", "Plan", "ReconciliationError"]
