"""Whether the sampler has settled, and whether there is enough data."""

import numpy as np

from kboost.fitting.sampler.draws import Draws
from kboost.model.arrays import Floats
from kboost.model.fitted.findings import FAILED, PASSED, UNCLEAR, Check, Findings
from kboost.model.fitted.parameters import BETA
from kboost.text.amounts import count

SETTLED, ENOUGH_DATA = "The sampler settled", "Enough data"
AGREEING = 1.2  # R-hat
NEGLIGIBLE = 0.02  # chains that differ by less than this share of the purchases, or of β, agree
FEW_PURCHASES, SOME_PURCHASES = 50, 200
VAGUE_BETA = 3  # the ratio of its interval's ends


def split_r_hat(chains: Floats, negligible: float = 0) -> float:
    """Gelman and Rubin's ratio of all draws' spread to that within halves of chains."""
    length = chains.shape[1] // 2
    halves = np.concatenate([chains[:, :length], chains[:, -length:]])
    within = halves.var(axis=1, ddof=1).mean() + negligible**2
    return float(np.sqrt((length - 1) / length + halves.mean(axis=1).var(ddof=1) / within))


def disagreement(chains: list[Draws]) -> float:
    """The largest R-hat of the figures on which plans depend most."""
    series = [np.array([chain.by_friends for chain in chains])]
    if BETA in chains[0].seen:
        series.append(np.array([chain.log_beta for chain in chains]))
    return max(split_r_hat(each, NEGLIGIBLE) for each in series)


def settled_check(r_hat: float) -> Check:
    if r_hat <= AGREEING:
        finding = f"Two runs of the sampler from opposite starts agree (R-hat {max(r_hat, 1):.2f})."
        return Check(SETTLED, PASSED, finding)
    finding = f"Two runs of the sampler from opposite starts still differ (R-hat {r_hat:.2f})."
    advice = (
        "The history can hardly tell friends from buying alone, so the intervals may be too "
        "narrow. Fit again with another random seed, and see whether your plan changes."
    )
    return Check(SETTLED, UNCLEAR, finding, advice)


def data_check(found: Findings) -> Check:
    launches = count(found.launches, "launch", "launches")
    finding = f"The history has {count(found.purchases, 'purchase')} in {launches}."
    advice = []
    if found.purchases < SOME_PURCHASES:
        advice.append("That is few, so the figures owe much to the model's priors.")
    if found.beta is not None and found.beta.high > VAGUE_BETA * found.beta.low:
        advice.append("Too few had a coupon to pin down its strength.")
    if found.launches < 3:
        advice.append("It cannot show how much launches differ: forecasts assume about a quarter.")
    if not advice:
        return Check(ENOUGH_DATA, PASSED, finding)
    verdict = FAILED if found.purchases < FEW_PURCHASES else UNCLEAR
    return Check(ENOUGH_DATA, verdict, finding, " ".join([*advice, "Add further launches."]))
