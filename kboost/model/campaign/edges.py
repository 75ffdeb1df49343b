"""A network's probabilities as a call's options want them: scaled, and fit for the model."""

from dataclasses import replace

import numpy as np

from kboost.model import probabilities
from kboost.model.arrays import Floats, Ints
from kboost.model.campaign.people import behaviour_for, missing_notes
from kboost.model.campaign.per_person import numbers_of
from kboost.model.errors import InputError
from kboost.model.network import Behaviour, Network
from kboost.model.options import SharedOptions
from kboost.text.amounts import count

MAX_THRESHOLD_BETA = 100  # a boosted node tosses β coins
_ROUNDING = 1e-4  # of weights that were written with a few decimals


def network_for(
    network: Network, options: SharedOptions, customers: Ints
) -> tuple[Network, list[str]]:
    """The network that a campaign runs on, and notes on any change that was not asked for."""
    network = _scaled(network.with_beta(options.common_beta), options.scale)
    notes: list[str] = []
    if options.beta is not None and options.common_beta is None:
        network, notes = _with_own_betas(network, options)
    if len(customers):
        is_open = ~np.isin(network.targets, customers)
        network = network._with(p=network.p * is_open, p_boosted=network.p_boosted * is_open)
    if options.diffusion == "threshold":
        network, more = _as_weights(network)
        notes += more
    behaviour, more = behaviour_for(network, options, customers)
    if behaviour is not network.behaviour:
        network = network._with(behaviour=behaviour)
    return network, notes + more


def betas_of(network: Network) -> Floats | None:
    """Each person's β, or None where p′ came with the data."""
    if network.beta is not None:
        return np.full(network.n, network.beta)
    return network.behaviour.beta if network.behaviour else None


def with_given_beta(network: Network, options: SharedOptions) -> Network:
    """The network with p′ as the options' β has it, be that one number or one for each person."""
    if options.beta is None or options.common_beta is not None:
        return network.with_beta(options.common_beta)
    return _with_own_betas(network, options)[0]


def others_convinced(network: Network, scale: float = 1.0) -> float:
    """How many others an average buyer convinces without boosts, if none of them has it yet."""
    p = network.p if scale == 1 else np.minimum(scale * network.p, 1)
    return float(p.sum()) / network.n


def scale_for(network: Network, convinced: float) -> float:
    """The scale at which an average buyer convinces so many others, or as many as can be.

    The strongest edges stop at 1, and the others make up for that.
    """
    p = np.sort(network.p[network.p > 0])[::-1]
    weaker_total = np.cumsum(p[::-1])[::-1]
    # Entry i supposes that the i strongest edges are at 1. A wrong i gives too low a scale.
    scales = (convinced * network.n - np.arange(len(p))) / weaker_total
    return float(min(scales.max(), 1 / p[-1]))


def _scaled(network: Network, scale: float) -> Network:
    if scale == 1:
        return network
    p = np.minimum(scale * network.p, 1)
    if network.beta is not None:
        p_boosted = probabilities.boosted(p, network.beta)
    elif (betas := betas_of(network)) is not None:
        p_boosted = probabilities.boosted_each(p, betas[network.targets])
    else:
        p_boosted = np.minimum(scale * network.p_boosted, 1)
    return network._with(p=p, p_boosted=p_boosted)


def _with_own_betas(network: Network, options: SharedOptions) -> tuple[Network, list[str]]:
    """Each edge follows the β of the person whose boost raises it. Without one, it keeps its p′."""
    given, notes = numbers_of(network, "beta", options.beta)
    owners = network.targets if options.variant == "receptive" else network.sources
    is_given = ~np.isnan(given)
    raised = probabilities.boosted_each(network.p, np.where(is_given, given, 1.0)[owners])
    p_boosted = np.where(is_given[owners], raised, network.p_boosted)

    before = betas_of(network)
    betas = given if before is None else np.where(is_given, given, before)
    known = None if np.isnan(betas).any() else betas
    behaviour = replace(network.behaviour or Behaviour(), beta=known)
    default = "the network's own" if network.beta is None else f"{network.beta:g}"
    changed = network._with(p_boosted=p_boosted, beta=None, behaviour=behaviour)
    return changed, notes + missing_notes("beta", given, default)


def _as_weights(network: Network) -> tuple[Network, list[str]]:
    betas = betas_of(network)
    if betas is None:
        raise InputError(
            f"{network.name} has boosted probabilities of its own, which mean nothing in the "
            "threshold model: there a boost gives a person the lowest of β thresholds. "
            "Set beta (β) for everyone, for example to 2."
        )
    if betas.max() > MAX_THRESHOLD_BETA:
        whose = "" if network.beta else f" as for {network.labels[betas.argmax()]!r}"
        raise InputError(
            f"In the threshold model beta (β) can be at most {MAX_THRESHOLD_BETA}, "
            f"not {betas.max():g}{whose}."
        )
    totals = np.bincount(network.targets, network.p, network.n)
    weights = network.p / np.maximum(totals, 1)[network.targets]
    notes = []
    if above := int(np.count_nonzero(totals > 1 + _ROUNDING)):
        notes.append(
            f"For {count(above, 'person', 'people')}, the weights of the incoming edges summed to "
            "more than 1. The threshold model does not allow that, so they were scaled down to 1."
        )
    boosted = probabilities.boosted_by_thresholds(weights, betas[network.targets])
    return network._with(p=weights, p_boosted=boosted), notes
