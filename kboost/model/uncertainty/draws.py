"""Intervals from a few draws of a fitted model."""

import math

import numpy as np

from kboost.model.arrays import Floats
from kboost.model.uncertainty.estimate import Estimate

ENOUGH_FOR_QUANTILES = 100
POWERS = (0, 0.25, 0.5, 1)  # 0 stands for the logarithm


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

    The outer quantiles of a few dozen draws are too noisy, so this takes Student's interval.
    """
    mean = float(np.mean(draws)) if mean is None else mean
    if np.mean(draws) > most / 2:  # it is then the upper limit that crowds the draws
        high, low = most - _student_limits(np.maximum(most - draws, 0))
    else:
        low, high = _student_limits(draws)
    return Estimate(mean, min(max(float(low), 0), mean), max(min(float(high), most), mean))


def _student_limits(draws: Floats) -> Floats:
    """Take the limits on the Box-Cox scale on which the draws are least skewed."""
    from scipy.special import boxcox, inv_boxcox, stdtrit

    if np.ptp(draws) <= 1e-12 * draws.max():
        return np.array([draws.min(), draws.max()])
    size = draws.mean()
    powers = [power for power in POWERS if power or draws.min() > 0]
    power = min(powers, key=lambda power: abs(skewness(boxcox(draws / size, power))))
    values, count = boxcox(draws / size, power), len(draws)
    margin = stdtrit(count - 1, 0.975) * values.std(ddof=1) * math.sqrt(1 + 1 / count)
    limits = inv_boxcox(values.mean() + np.array([-margin, margin]), power)
    # A lower limit can fall off the scale. The more draws there are, the nearer to the least of
    # them it must lie.
    return np.fmax(size * limits, draws.min() * min(count / 40, 0.8))


def skewness(values: Floats) -> float:
    scaled = values / np.abs(values).max()
    return float(np.mean(((scaled - scaled.mean()) / scaled.std()) ** 3))
