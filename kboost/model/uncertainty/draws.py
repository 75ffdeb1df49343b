"""Intervals from a few draws of a fitted model."""

import math

import numpy as np

from kboost.model.arrays import Floats
from kboost.model.uncertainty.estimate import Estimate

ENOUGH_FOR_QUANTILES = 100


def from_quantiles(draws: Floats) -> Estimate:
    """The mean of many draws, and the range that holds the middle 95% of them."""
    mean = float(np.mean(draws))
    low, high = np.quantile(draws, (0.025, 0.975)).tolist()
    return Estimate(mean, min(low, mean), max(high, mean))


def of_outcomes(outcomes: Floats) -> Estimate:
    """The middle one of some simulated campaigns, and the range of 95% of them.

    Their mean would be pulled up by the few in which a cascade runs away.
    """
    middle = float(np.median(outcomes))
    if len(outcomes) < ENOUGH_FOR_QUANTILES:
        return from_few(outcomes, mean=middle)
    return Estimate(middle, *np.quantile(outcomes, (0.025, 0.975), method="weibull").tolist())


def from_few(draws: Floats, mean: float | None = None, most: float = math.inf) -> Estimate:
    """The range of a further draw of a figure between 0 and `most`, around `mean`.

    The outer quantiles of a few dozen draws are too noisy. So this takes Student's interval, on a
    scale that stretches the figure's range over the whole line.
    """
    from scipy.special import expit, logit, stdtrit

    mean = float(np.mean(draws)) if mean is None else mean
    positive = draws[draws > 0]
    if len(positive) < max(0.9 * len(draws), 2):
        return Estimate(mean, 0.0, max(float(draws.max()), mean))
    if math.isinf(most):
        stretched = np.log(positive)
    else:
        stretched = logit(np.minimum(positive / most, 1 - 1e-9))
    count = len(stretched)
    margin = stdtrit(count - 1, 0.975) * stretched.std(ddof=1) * math.sqrt(1 + 1 / count)
    limits = stretched.mean() + np.array([-margin, margin])
    low, high = (np.exp(limits) if math.isinf(most) else most * expit(limits)).tolist()
    return Estimate(mean, min(low, mean), max(high, mean))
