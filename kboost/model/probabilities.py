"""Models that give each edge its probability p, and its boosted probability p′."""

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.checks import finite_number, whole_number
from kboost.model.errors import InputError

DEFAULT_BETA = 2.0
MODELS = ("file", "weighted-cascade", "trivalency")
TRIVALENCY_LEVELS = (0.1, 0.01, 0.001)


def parse_model(model: str | float) -> str | float:
    """One of `MODELS`, or a constant probability."""
    if isinstance(model, str) and model in MODELS:
        return model
    try:
        constant = float(model)
    except (TypeError, ValueError):
        raise InputError(
            f"Unknown probability model {model!r}. Choose from: {', '.join(MODELS)}, "
            "or a number from 0 to 1."
        ) from None
    if not 0 <= constant <= 1:
        raise InputError(f"A probability must lie between 0 and 1, not {model}.")
    return constant


def boosted(p: Floats, beta: float) -> Floats:
    """p′ = 1 − (1 − p)^β: as if each neighbour had β tries."""
    if finite_number(beta, "beta (β)") < 1:
        raise InputError(f"beta (β) must be at least 1, not {beta:g}: p′ would fall below p.")
    return p if beta == 1 else boosted_each(p, np.array(float(beta)))


def boosted_each(p: Floats, betas: Floats) -> Floats:
    """As `boosted`, with an unchecked β for each p."""
    with np.errstate(divide="ignore"):
        raised = -np.expm1(betas * np.log1p(-p))
    return np.where(betas > 1, np.maximum(p, raised), p)


def from_model(
    model: str | float, targets: Ints, weights: Floats | None, random_seed: int
) -> Floats:
    """Each edge's p under a parsed model other than "file"."""
    if model == "weighted-cascade":
        return weighted_cascade(targets, weights)
    if model == "trivalency":
        return trivalency(len(targets), random_seed)
    return np.full(len(targets), model, np.float64)


def boosted_by_thresholds(weight: Floats, betas: Floats) -> Floats:
    """The chance that a weight reaches the lowest of β uniform thresholds.

    A fractional β is a mix of the two whole numbers beside it.
    """
    whole = np.floor(betas)
    fewer = boosted_each(weight, whole)
    more = boosted_each(weight, whole + 1)
    return fewer + (betas - whole) * (more - fewer)


def weighted_cascade(targets: Ints, weights: Floats | None = None) -> Floats:
    """Each node's in-edges share a probability of 1, equally or in proportion to `weights`."""
    shares = np.ones(len(targets)) if weights is None else weights
    totals = np.bincount(targets, weights=shares)[targets]
    return np.divide(shares, totals, out=np.zeros(len(targets)), where=totals > 0)


def trivalency(edges: int, random_seed: int) -> Floats:
    random = np.random.default_rng(whole_number(random_seed, "random_seed", least=0))
    return random.choice(np.array(TRIVALENCY_LEVELS), size=edges)
