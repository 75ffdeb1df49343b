"""The sampler's loops over rows. A row is one try at one person in one launch."""

import math

import numpy as np

from kboost.engine.runtime.jit import kernel
from kboost.model.arrays import Floats, Ints


@kernel
def add_up(values: Floats, rows: Ints, units: Ints, size: int) -> Floats:
    """For each unit, sum the values of its rows. `rows[i]` belongs to `units[i]`."""
    totals = np.zeros(size)
    for place in range(len(rows)):
        totals[units[place]] += values[rows[place]]
    return totals


@kernel
def multiply(values: Floats, rows: Ints, units: Ints, factors: Floats) -> None:
    """Multiply the value of each of these rows by the factor of its unit."""
    for place in range(len(rows)):
        values[rows[place]] *= factors[units[place]]


@kernel
def log_linear(features: Floats, coefficients: Floats) -> Floats:
    """Give exp(features · coefficients) for each unit."""
    values = np.empty(len(features))
    for unit in range(len(features)):
        total = 0.0
        for column in range(len(coefficients)):
            total += features[unit, column] * coefficients[column]
        values[unit] = math.exp(min(max(total, -40.0), 40.0))
    return values


@kernel
def poisson_derivatives(features: Floats, counts: Floats, means: Floats) -> tuple[Floats, Floats]:
    """Give the gradient and the negative Hessian of a Poisson regression's log-likelihood."""
    size = features.shape[1]
    gradient = np.zeros(size)
    curvature = np.zeros((size, size))
    for unit in range(len(features)):
        for one in range(size):
            gradient[one] += features[unit, one] * (counts[unit] - means[unit])
            weight = features[unit, one] * means[unit]
            for other in range(size):
                curvature[one, other] += weight * features[unit, other]
    return gradient, curvature


@kernel
def gamma_evidence(shape: float, counts: Floats, exposures: Floats) -> float:
    """Give the log-likelihood of a shape, for Poisson counts with gamma effects of mean 1.

    The effects are integrated out, and terms without the shape are left out.
    """
    total = 0.0
    for unit in range(len(counts)):
        total -= (shape + counts[unit]) * math.log1p(exposures[unit] / shape)
        if counts[unit] > 0:
            total += math.lgamma(shape + counts[unit]) - math.lgamma(shape)
            total -= counts[unit] * math.log(shape)
    return total


@kernel
def draw_hits(
    random: np.random.Generator, starts: Ints, hazards: Floats, peers: Ints, hits: Floats
) -> None:
    """Draw anew how often each try succeeded in the period of each purchase.

    The tries at purchase j are `starts[j]:starts[j + 1]`. Their hits are Poisson counts with the
    means `hazards`, given that the purchase happened. A try by a friend who bought in the same
    period has that friend's purchase in `peers`, and the others have −1. Two friends cannot each
    be the reason for the other, so a purchase needs a hit from someone who does not depend on it.
    """
    purchases = len(starts) - 1
    can_explain = np.empty(len(hits), np.bool_)
    visited = np.full(purchases, -1, np.int64)
    stack = np.empty(purchases, np.int64)
    for purchase in range(purchases):
        total = 0.0
        for attempt in range(starts[purchase], starts[purchase + 1]):
            can_explain[attempt] = peers[attempt] < 0 or _bought_without(
                purchase, attempt, starts, peers, hits, visited, stack
            )
            if can_explain[attempt]:
                total += hazards[attempt]
        # Lay those tries end to end. The first hit falls somewhere on them, and the rest are free.
        first_hit = -math.log1p(random.random() * math.expm1(-total)) * (1 - 1e-12)
        passed = 0.0
        for attempt in range(starts[purchase], starts[purchase + 1]):
            if not can_explain[attempt] or passed > first_hit:
                hits[attempt] = random.poisson(hazards[attempt])
                continue
            passed += hazards[attempt]
            hits[attempt] = 0
            if passed > first_hit:
                hits[attempt] = 1 + random.poisson(passed - first_hit)


@kernel
def _bought_without(
    purchase: int, attempt: int, starts: Ints, peers: Ints, hits: Floats, visited: Ints, stack: Ints
) -> bool:
    """Tell whether the friend behind a try has a chain of hits that avoids `purchase`."""
    visited[purchase] = attempt
    visited[peers[attempt]] = attempt
    stack[0] = peers[attempt]
    waiting = 1
    while waiting:
        waiting -= 1
        friend = stack[waiting]
        for cause in range(starts[friend], starts[friend + 1]):
            if hits[cause] == 0:
                continue
            if peers[cause] < 0:
                return True
            if visited[peers[cause]] != attempt:
                visited[peers[cause]] = attempt
                stack[waiting] = peers[cause]
                waiting += 1
    return False
