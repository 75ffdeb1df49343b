"""A network's probabilities as a call's options want them: scaled, and fit for the model."""

import numpy as np

from kboost.model import probabilities
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.text.amounts import count

MAX_THRESHOLD_BETA = 100  # a boosted node tosses β coins
_ROUNDING = 1e-4  # of weights that were written with a few decimals


def network_for(network: Network, options: Options) -> tuple[Network, list[str]]:
    """Also returns notes on any change that the user did not ask for."""
    for name in ("organic", "organic_boosted", "acceptance", "customers"):
        if getattr(options, name) not in (None, ()):
            raise InputError(f"The option {name} cannot be honoured yet.")
    if network.behaviour is not None or options.beta != options.common_beta:
        raise InputError("Numbers for each person cannot be honoured yet.")
    network = network.with_beta(options.common_beta)
    if options.scale != 1:
        p, p_boosted = (np.minimum(options.scale * p, 1) for p in (network.p, network.p_boosted))
        if network.beta is not None:
            p_boosted = probabilities.boosted(p, network.beta)
        network = network._with(p=p, p_boosted=p_boosted)
    return _as_weights(network) if options.diffusion == "threshold" else (network, [])


def _as_weights(network: Network) -> tuple[Network, list[str]]:
    if network.beta is None:
        raise InputError(
            f"{network.name} has boosted probabilities of its own, which mean nothing in the "
            "threshold model: there a boost gives a person the lowest of β thresholds. "
            "Set beta (β), for example to 2."
        )
    if network.beta > MAX_THRESHOLD_BETA:
        raise InputError(
            f"In the threshold model beta (β) can be at most {MAX_THRESHOLD_BETA}, "
            f"not {network.beta:g}."
        )
    totals = np.bincount(network.targets, network.p, network.n)
    weights, notes = network.p / np.maximum(totals, 1)[network.targets], []
    if above := int(np.count_nonzero(totals > 1 + _ROUNDING)):
        notes.append(
            f"For {count(above, 'person', 'people')}, the weights of the incoming edges summed to "
            "more than 1. The threshold model does not allow that, so they were scaled down to 1."
        )
    boosted = probabilities.boosted_by_thresholds(weights, network.beta)
    return network._with(p=weights, p_boosted=boosted), notes
