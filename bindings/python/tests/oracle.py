"""Plain versions of what the package does, and a noisy channel."""

import numpy as np


def transform(u):
    """u times the Kronecker power of [[1, 0], [1, 1]]."""
    generator = np.ones((1, 1), int)
    while len(generator) < u.shape[-1]:
        generator = np.kron(generator, [[1, 0], [1, 1]])
    return u @ generator % 2


def successive_cancellation(llrs, frozen):
    """The u of min-sum SC, for one frame and a mask."""
    if len(llrs) == 1:
        return np.array([int(llrs[0] < 0 and not frozen[0])])
    (a, b), (frozen_left, frozen_right) = np.split(llrs, 2), np.split(frozen, 2)
    left = successive_cancellation(np.sign(a * b) * np.minimum(abs(a), abs(b)), frozen_left)
    right = successive_cancellation(np.where(transform(left), b - a, b + a), frozen_right)
    return np.concatenate([left, right])


def random_bits(*shape, seed=1):
    return np.random.default_rng(seed).integers(0, 2, shape, np.uint8)


def transmit(bits, sigma, seed=2):
    noise = np.random.default_rng(seed).normal(0, sigma, bits.shape)
    return (2 * (1.0 - 2.0 * bits + noise) / sigma**2).astype(np.float32)


def link(code, sigma, *leading):
    """Messages, and their LLRs."""
    messages = random_bits(*leading, code.message_len)
    return messages, transmit(code.encode(messages), sigma)


def frame_errors(decoded, sent):
    return (decoded != sent).any(axis=-1)
