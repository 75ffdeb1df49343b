"""Draws of one group of parameters, given Poisson counts and all the others."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kboost.fitting.sampler.kernels import gamma_evidence, log_linear, poisson_derivatives
from kboost.model.arrays import Floats

SMALLEST = 1e-12  # no factor is ever 0, so that it can be divided out again
SMALLEST_SHAPE, LARGEST_SHAPE = 0.1, 1e5
NEWTON_STEPS, SETTLED_STEP = 12, 0.2


class LogNormal(NamedTuple):
    """A prior on a positive number: its median, and the standard deviation of its logarithm."""

    median: float
    doubt: float

    def log_density(self, value: float) -> float:
        return -0.5 * (math.log(value / self.median) / self.doubt) ** 2


def metropolis(
    random: np.random.Generator, log_density: Callable[[float], float], value: float
) -> float:
    """One Metropolis step on the logarithm of a positive number.

    The step's size is drawn too, so that it suits both a sharp posterior and a vague one.
    """
    size = math.exp(random.uniform(-2.5, 0.7))
    proposal = value * math.exp(size * random.standard_normal())
    gain = log_density(proposal) - log_density(value)
    return proposal if gain > -random.standard_exponential() else value


def draw_shape(
    random: np.random.Generator, shape: float, prior: LogNormal, counts: Floats, exposures: Floats
) -> float:
    """The shape of gamma effects of mean 1, which is 1 / their variance."""

    def log_density(value: float) -> float:
        if not SMALLEST_SHAPE <= value <= LARGEST_SHAPE:
            return -math.inf
        return gamma_evidence(value, counts, exposures) + prior.log_density(value)

    return metropolis(random, log_density, shape)


def draw_effects(
    random: np.random.Generator, shape: float, counts: Floats, exposures: Floats
) -> Floats:
    """Gamma effects whose prior has a mean of 1."""
    return np.maximum(random.standard_gamma(shape + counts) / (shape + exposures), SMALLEST)


def draw_coefficients(
    random: np.random.Generator,
    features: Floats,
    coefficients: Floats,
    prior: tuple[Floats, Floats],
    counts: Floats,
    exposures: Floats,
) -> Floats:
    """A draw from the normal approximation to a Poisson regression's posterior.

    `prior` has the coefficients' means and variances. Newton's method starts from `coefficients`.
    """
    prior_means, prior_variances = prior
    for _ in range(NEWTON_STEPS):
        means = exposures * log_linear(features, coefficients)
        gradient, curvature = poisson_derivatives(features, counts, means)
        gradient -= (coefficients - prior_means) / prior_variances
        covariance = np.linalg.inv(curvature + np.diag(1 / prior_variances))
        step = covariance @ gradient
        longest = np.abs(step).max()
        coefficients = coefficients + step / max(longest, 1)
        if longest < SETTLED_STEP:
            break
    return coefficients + np.linalg.cholesky(covariance) @ random.standard_normal(len(step))
