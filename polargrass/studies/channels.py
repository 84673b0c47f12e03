"""The channels that a simulation sends words through."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import polargrass.studies.union_bound as union_bound
from polargrass.base.arguments import probability
from polargrass.base.wording import quoted
from polargrass.decoding.significance import capacity_error_rate
from polargrass.errors import InputError
from polargrass.fields import Array, Field
from polargrass.fields.field import prime_power
from polargrass.fields.noise import changed
from polargrass.studies.union_bound import Weights

_MOST_DECIBELS = 100


def _changed(field: Field, words: Array, hit: Array, rng: np.random.Generator) -> Array:
    return np.where(hit, changed(field, words, rng), words)


def _symmetric(field: Field, words: Array, noise: float, rng: np.random.Generator) -> Array:
    return _changed(field, words, rng.random(words.shape) < noise, rng)


def _erasure(field: Field, words: Array, noise: float, rng: np.random.Generator) -> Array:
    return np.where(rng.random(words.shape) < noise, np.int32(-1), words)


def _burst(field: Field, words: Array, noise: float, rng: np.random.Generator) -> Array:
    count, n = words.shape
    starts = rng.integers(n, size=(count, 1))
    return _changed(field, words, (np.arange(n) - starts) % n < round(noise * n), rng)


def _burst_limit(order: int, rate: float) -> float:
    """The longest burst that a rate allows.

    A burst's place costs next to nothing to say, and each symbol in it log(Q − 1).
    """
    return 1.0 if order == 2 else min(1.0, (1 - rate) / math.log(order - 1, order))


def _gaussian(field: Field, words: Array, deviation: float, rng: np.random.Generator) -> Array:
    """Log-likelihoods, after sending each base-p digit as a point of the unit circle (p-PSK)."""
    points = np.exp(2j * np.pi * np.arange(field.characteristic) / field.characteristic)
    digits = field.digits(np.arange(field.order))
    signals = np.hstack([points[digits].real, points[digits].imag])
    if field.characteristic == 2:  # BPSK is real
        signals = signals[:, : field.degree]
    received = signals[words] + deviation * rng.standard_normal((*words.shape, signals.shape[1]))
    # All signals have one energy, so the squared distance differs from this by a constant.
    scores: Array = received @ signals.T / deviation**2
    return scores


def _deviation(decibels: float, p: int, rate: float) -> float:
    """The noise's standard deviation at some Eb/N₀.

    A signal of energy 1 carries rate·log₂p bits, and each real dimension has noise N₀/2.
    """
    return math.sqrt(1 / (2 * rate * math.log2(p) * 10 ** (decibels / 10)))


def _shannon_limit(order: int, rate: float) -> float:
    """The least Eb/N₀ in dB at which any signals carry as many bits in a real dimension."""
    p, _ = prime_power(order)
    nats = rate * math.log(p) * (2 if p == 2 else 1)
    return 10 * math.log10(math.log(2) * (math.expm1(nats) / nats if nats else 1))


def _decibels(value: object, name: str) -> float:
    if not isinstance(value, numbers.Real) or not abs(float(value)) <= _MOST_DECIBELS:
        raise InputError(
            f"{name} must be Eb/N0 in dB, from -{_MOST_DECIBELS} to {_MOST_DECIBELS}, "
            f"not {quoted(value)}"
        )
    return float(value)


def _gaussian_bound(weights: Weights, field: Field, rate: float, decibels: float) -> float:
    p = field.characteristic
    return union_bound.gaussian(weights, p, _deviation(decibels, p, rate))


class Radius(NamedTuple):
    """The level of noise up to which every word is corrected."""

    name: str  # in a legend
    per_symbol: int  # how much of d one hit symbol uses up


class Channel(NamedTuple):
    """A kind of noise, with all that depends on it. No other code looks at a channel's name."""

    # Gives symbols, negative where erased, or log-likelihoods.
    transmit: Callable[[Field, Array, float, np.random.Generator], Array]
    axis: str  # what a figure calls the level of noise
    capacity_limit: Callable[[int, float], float]  # the noise at which capacity falls to a rate
    limit_name: str = "capacity limit"
    radius: Radius | None = None
    # Of the best decoder's error rate, from the weights, the field, the rate and the level.
    union_bound: Callable[[Weights, Field, float, float], float] | None = None
    checked: Callable[[object, str], float] = probability  # reads a user's level
    levels: tuple[float, float] = (0, 1)  # the least and the greatest
    strength: Callable[[float, int, float], float] = lambda noise, p, rate: noise  # for `transmit`
    soft: bool = False  # it gives log-likelihoods
    only_erases: bool = False


_AGAINST_ERRORS = Radius("t / n", 2)
CHANNELS = {
    "symmetric": Channel(
        _symmetric,
        "symbol error probability",
        capacity_error_rate,
        radius=_AGAINST_ERRORS,
        union_bound=lambda weights, field, _, noise: union_bound.symmetric(
            weights, field.order, noise
        ),
    ),
    "erasure": Channel(
        _erasure,
        "erasure probability",
        lambda _, rate: 1 - rate,
        radius=Radius("(d − 1) / n", 1),
        union_bound=lambda weights, field, _, noise: union_bound.erasure(
            weights, field.order, noise
        ),
        only_erases=True,
    ),
    "burst": Channel(_burst, "burst length / n", _burst_limit, radius=_AGAINST_ERRORS),
    "awgn": Channel(
        _gaussian,
        "Eb/N0 (dB)",
        _shannon_limit,
        limit_name="Shannon limit",
        union_bound=_gaussian_bound,
        checked=_decibels,
        levels=(-_MOST_DECIBELS, _MOST_DECIBELS),
        strength=_deviation,
        soft=True,
    ),
}
