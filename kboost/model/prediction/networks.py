"""Networks whose probabilities come from a fitted model."""

from typing import NamedTuple

import numpy as np

from kboost.model import probabilities
from kboost.model.attributes import find_attribute
from kboost.model.fitted.parameters import BETA, FittedModel
from kboost.model.ingest.assemble import BOOSTED_NOTE, P_NOTE, beta_note
from kboost.model.ingest.build import with_note
from kboost.model.network import Behaviour, Network
from kboost.model.prediction.covariates import STRENGTH, tie_strengths
from kboost.model.prediction.rates import Predictor, Rates, chance
from kboost.model.uncertainty.draws import from_few
from kboost.text.amounts import count
from kboost.text.names import listed

FITTED = "fitted"  # a fitted network's `probability`
CARRIED_NOTE = "The fitted model "
WEAK, STRONG = "a weak launch", "a strong launch"
CASE_DRAWS = 24


class LaunchCase(NamedTuple):
    """A launch of unusual appeal. Its friends' rates are `scale` times the typical ones."""

    name: str
    scale: float
    network: Network


def with_model(network: Network, model: FittedModel) -> Network:
    """The network with the model's probabilities. New people get what similar people showed."""
    predictor = Predictor(model, network)
    fitted = with_rates(network, predictor.typical())
    if BETA not in model.factors:
        fitted = fitted.with_beta(probabilities.DEFAULT_BETA)
    kept = tuple(note for note in network.notes if not note.startswith(CARRIED_NOTE))
    fitted = fitted._with(
        fitted=model,
        probability=FITTED,
        weights=tie_strengths(network),
        notes=kept + _carried_notes(predictor),
    )
    boosted = f"{BOOSTED_NOTE}are fitted to what past coupons did."
    if fitted.beta is not None:
        boosted = beta_note(fitted.beta)
    fitted = with_note(fitted, P_NOTE, f"{P_NOTE}are fitted to {history_in_words(model)}.")
    return with_note(fitted, BOOSTED_NOTE, boosted)


def history_in_words(model: FittedModel) -> str:
    """As in "2,310 purchases in 4 launches"."""
    found = model.findings
    if not model.delays:
        return f"the total of one past campaign, {count(found.purchases, 'person', 'people')}"
    return f"{count(found.purchases, 'purchase')} in {count(found.launches, 'launch', 'launches')}"


def with_rates(network: Network, rates: Rates, friends: float = 1, organic: float = 1) -> Network:
    """The network with these rates, times a factor for each cause."""
    beta = np.maximum(rates.beta, 1)  # the engine knows no boost that harms
    p = chance(rates.friends, friends)
    p_boosted = np.maximum(chance(rates.friends, friends * beta[network.targets]), p)
    alone = alone_boosted = None
    if rates.organic is not None:
        alone = chance(rates.organic, organic)
        alone_boosted = np.maximum(chance(rates.organic, organic * rates.organic_beta), alone)
    behaviour = Behaviour(
        organic=alone,
        organic_boosted=alone_boosted,
        acceptance=None if rates.acceptance is None else -np.expm1(-rates.acceptance),
        beta=beta,
    )
    return network._with(p=p, p_boosted=p_boosted, beta=None, behaviour=behaviour)


def drawn_network(
    network: Network, rates: Rates, friends: float = 1, organic: float = 1
) -> Network:
    """A fitted network with other rates of its model.

    A β that the user gave still overrules the model's. One that is only assumed does not.
    """
    assert network.fitted is not None
    changed = with_rates(network, rates, friends, organic)
    is_assumed = BETA not in network.fitted.factors and network.beta == probabilities.DEFAULT_BETA
    return changed if is_assumed else changed.with_beta(network.beta)


def launch_cases(network: Network) -> list[LaunchCase]:
    """The fit's low and high cases: the ends of the 95% range of the next launch's rates."""
    assert network.fitted is not None
    predictor = Predictor(network.fitted, network)
    typical = predictor.typical()
    totals = np.array([_totals(predictor.one_of(x, CASE_DRAWS, 0)) for x in range(CASE_DRAWS)])
    friends, organic = (from_few(ratios) for ratios in (totals / _totals(typical)).T)
    ends = {WEAK: (friends.low, organic.low), STRONG: (friends.high, organic.high)}
    cases = []
    for name, scales in ends.items():
        case = drawn_network(network, typical, *scales)
        cases.append(LaunchCase(name, float(f"{scales[0]:.2g}"), case))
    return cases


def _totals(rates: Rates) -> tuple[float, float]:
    """The sums of the rates of friends and of buying alone, kept above 0."""
    organic = 0 if rates.organic is None else rates.organic.mean.sum()
    return rates.friends.mean.sum() + 1e-12, organic + 1e-12


def _carried_notes(predictor: Predictor) -> tuple[str, ...]:
    """Say what the model does not know of this network."""
    model, network, notes = predictor.model, predictor.network, []
    if model.people and (new := int(np.count_nonzero(predictor.places < 0))):
        notes.append(
            f"{CARRIED_NOTE}has not seen {count(new, 'person', 'people')} of this network, "
            "who get what similar people showed."
        )
    missing = [repr(t.name) for t in model.traits if find_attribute(network, t.name) is None]
    kinds = {each.kind for factor in model.factors.values() for each in factor.covariates}
    if STRENGTH in kinds and tie_strengths(network) is None:
        missing.append("the ties' strengths")
    if missing:
        notes.append(
            f"{CARRIED_NOTE}uses {listed(missing)}, which this network lacks. "
            "Everyone counts as average in that."
        )
    return tuple(notes)
