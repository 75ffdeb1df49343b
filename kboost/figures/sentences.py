"""Results in plain words, for the pages and the report. Nothing here is markup."""

import math
from collections.abc import Sequence

from kboost.methods.choose.registry import METHODS, title_of
from kboost.methods.measure.certificate import USEFUL_RATIO
from kboost.methods.measure.paired import sure_sign, unpaired_lead
from kboost.model.network import Network
from kboost.model.results import BoostResult, Certificate, Estimate, Group
from kboost.model.settings import Settings
from kboost.text.amounts import amount, count, decimals, gain, interval, percent, proven_share
from kboost.text.names import listed, shortened

NAMES_SHOWN = 3
DIFFUSION_TITLES = {"cascade": "Independent cascade", "threshold": "Linear threshold"}
CLOSE_CALL = 0.9
SMALL_GROUP = 0.01  # of all people
LUCKY_DEVIATIONS = 3  # by which the best of many people's sample counts exceed their means


def change(before: float, after: float) -> str:
    """A chance without and with boosts."""
    return percent(before) if before == after else f"{percent(before)} → {percent(after)}"


def answer_sentence(result: BoostResult, unit: str) -> tuple[str, str, str]:
    """The answer in one sentence, in three parts of which the middle one is the gain."""
    before = amount(result.spread_before)
    before = f"people worth {before}" if unit != "people" else before
    if not result.boosted:
        return "", "No one is worth boosting", f": the campaign reaches {before} on average."
    who = "this person" if len(result.boosted) == 1 else f"these {len(result.boosted):,} people"
    sure = interval(result.boost, exact=result.exact)
    return (
        f"Boosting {who} reaches ",
        gain(result.boost, unit),
        f" on average ({sure}), on top of the {before} reached without boosts.",
    )


def certificate_sentence(result: BoostResult) -> str | None:
    """The certificate's figures, however weak. Beside an answer, use `proof_sentence`."""
    certificate = result.certificate
    if certificate is None or not result.boosted:
        return None
    choice = f"choice of {count(min(result.k, len(result.labels)), 'person', 'people')}"
    sure = "" if result.exact and not certificate.samples else "With 95% confidence, "
    if certificate.ratio >= 1 and not sure:
        return f"This is the best possible {choice}."
    scale = 10 ** max(decimals(result.boost), 1 if certificate.upper_bound < 100 else 0)
    bound = f"{math.ceil(certificate.upper_bound * scale - 1e-4) / scale:,.10g}"
    text = (
        f"{sure}no {choice} gains more than {bound}, so this one achieves at least "
        f"{proven_share(certificate.ratio)} of the best possible."
    )
    return text[0].upper() + text[1:]


def has_useful_proof(result: BoostResult) -> bool:
    """Whether the certificate deserves a headline: it is strong, or all that was asked for."""
    certificate = result.certificate
    if certificate is None or not result.boosted:
        return False
    return certificate.ratio >= USEFUL_RATIO or certificate.stopped == "target"


def proof_sentence(result: BoostResult) -> str | None:
    """The certificate where it is useful, and otherwise why it is not, without its figure."""
    certificate = result.certificate
    if certificate is None or not result.boosted or has_useful_proof(result):
        return certificate_sentence(result)
    if not certificate.samples:
        return "A better choice exists: this network is small enough to try them all."
    method = METHODS.get(result.method)
    if certificate.stopped in ("time", "memory"):
        why = f"the samples that fit the {certificate.stopped} limit are too few"
    elif certificate.stopped is None and _lacks_samples(result, certificate):
        why = "the samples so far are too few. A target for the proof draws more"
    elif method is None or method.baseline:
        why = "better sets exist, or the bound overrates gains that need chains of boosts"
    else:
        why = "many gains here need chains of boosts, which the bound overrates"
    return f"No useful proof of closeness to the best is available on this network: {why}."


def _lacks_samples(result: BoostResult, certificate: Certificate) -> bool:
    """Whether chance alone could explain a weak certificate. It is a rough guess."""
    if result.boost.low <= 0:
        return False
    usual_value = result.spread_after.mean / result.reached_after.sum()
    covered = certificate.samples * certificate.upper_bound / (usual_value * len(result.labels))
    inflation = 1 + LUCKY_DEVIATIONS / math.sqrt(covered / len(result.boosted))
    return result.boost.mean * inflation / certificate.upper_bound >= USEFUL_RATIO


def close_call_sentence(result: BoostResult) -> str | None:
    """The best person left out, against the last one chosen."""
    if not result.next_in_line or not result.boosted:
        return None
    first, last = result.next_in_line[0], Estimate.from_row(result.adds[-1])
    digits = (max if result.exact else min)(decimals(first.adds), decimals(last))
    text = (
        f"The best one left out, “{first.node}”, would add {first.adds.mean:,.{digits}f}, against "
        f"{last.mean:,.{digits}f} for the last one chosen"
    )
    sign = sure_sign(unpaired_lead(last, first.adds), last.mean)
    smaller, larger = sorted((last.mean, first.adds.mean))
    if sign == 0 or smaller >= CLOSE_CALL * larger:
        return f"{text}: a close call."
    return f"{text}: a clear call." if sign > 0 else f"{text}."


def basis_sentence(result: BoostResult) -> str:
    """Where the figures come from."""
    method = title_of(result.method)
    samples = f" from {result.samples:,} samples" if result.samples else ""
    chosen = f"Chosen by {method}{samples} in {result.seconds:.2f} s."
    if result.method == "given":
        chosen = "These boosts were given, and only scored."
    if result.exact:
        return f"{chosen} The figures are exact, not simulated."
    return f"{chosen} The figures come from {result.runs:,} fresh simulated campaigns."


def finding_sentence(result: BoostResult, settings: Settings) -> str:
    """What to do, and what it brings."""
    unit, wanted = settings.unit, settings.wanted_gain
    if not result.boosted or result.boost.mean <= 0:
        return "With these settings, boosts add nothing to what the seeds reach on their own."
    names = listed([f"“{label}”" for label in result.boosted], NAMES_SHOWN)
    before, after = result.spread_before, result.spread_after
    digits = min(decimals(before), decimals(after)) if not result.exact else decimals(result.boost)
    digits = max(digits, min(math.ceil(-math.log10(result.boost.mean)) + 1, 6))
    deadline = settings.deadline
    in_time = "" if deadline is None else f"within {count(deadline, 'round')} "
    text = (
        f"Boost {names}: the campaign’s expected {'reach' if unit == 'people' else 'value'} "
        f"{in_time}rises from {before.mean:,.{digits}f} to {after.mean:,.{digits}f}"
    )
    if wanted is not None and result.boost.high < wanted * (1 - 1e-9):
        text = f"A gain of {wanted:,g} is out of reach. {text}"
    elif wanted is not None:
        text = f"A gain of {wanted:,g} takes {count(len(result.boosted), 'boost')}. {text}"
    if before.mean > 0:
        share = result.boost.mean / before.mean
        text += f", by {percent(share) if share < 0.99 else f'{share:,.0%}'}"
    half = int((result.curve[:, 0] >= result.boost.mean / 2).argmax()) + 1
    if 2 * half < len(result.boosted):
        first = "The first boost alone brings" if half == 1 else f"The first {half:,} boosts bring"
        text += f". {first} {percent(result.curve[half - 1, 0] / result.boost.mean)} of the gain"
    return text + "."


def comparison_sentence(own: BoostResult, found: BoostResult, lead: Estimate | None = None) -> str:
    """The user's own set against as many of kboost's. `lead` is over those, on paired cascades."""
    size = min(len(own.boosted), len(found.boosted))
    if not size:
        return "kboost found no one worth boosting."
    rival = Estimate.from_row(found.curve[size - 1])
    which = "first " if size < len(found.boosted) else ""
    theirs = f"kboost’s {which}{f'{size:,} boosts' if size > 1 else 'boost'}"
    if set(own.boosted) == set(found.boosted[:size]):
        return f"It is the same as {theirs}."
    theirs += f" ({amount(rival)})"
    lead = lead or unpaired_lead(own.boost, rival)
    if (sign := sure_sign(lead, rival.mean)) < 0:
        return f"That is {percent(max(1 + lead.mean / rival.mean, 0))} of the gain of {theirs}."
    if sign > 0:
        return f"That beats {theirs}{', with more boosts' if len(own.boosted) > size else ''}."
    return f"That {'equals' if own.exact else 'is too close to tell apart from'} {theirs}."


def assumed_sentence(network: Network) -> str | None:
    """To stand beside any answer whose probabilities did not come with the data."""
    if (how := assumed_phrase(network)) is None:
        return None
    return (
        f"The probabilities are assumed ({how}), not measured, and the figures hold only if they "
        "are right."
    )


def assumed_phrase(network: Network) -> str | None:
    if (model := network.probability) == "file":
        return None
    return model.replace("-", " ") if isinstance(model, str) else f"{model:g} on every edge"


def groups_sentence(groups: Sequence[Group]) -> str | None:
    """The groups that are reached most and least. Tiny groups count only where all are tiny."""
    if not groups:
        return None
    least_size = SMALL_GROUP * sum(group.people for group in groups)
    large = [group for group in groups if group.people >= least_size]
    ranked = sorted(large if len(large) > 1 else groups, key=lambda group: group.share.mean)
    low, high = (percent(group.share.mean) for group in (ranked[0], ranked[-1]))
    which = "group" if len(ranked) == len(groups) else "large group"
    if low == high:
        return f"The campaign reaches {low} of every {which}."
    start = "The" if len(ranked) == len(groups) else "Among the large groups, the"
    most, least = (shortened(group.name) for group in (ranked[-1], ranked[0]))
    return f"{start} campaign reaches from {low} of “{least}” to {high} of “{most}”."


def model_phrases(settings: Settings) -> list[str]:
    """How the campaign spreads, where that is not as the network and the paper have it."""
    phrases = []
    if settings.deadline is not None:
        phrases.append(f"Deadline: {count(settings.deadline, 'round')}")
    if settings.diffusion != "cascade":
        phrases.append(f"{DIFFUSION_TITLES[settings.diffusion]} model")
    if settings.scale != 1:
        phrases.append(f"All chances × {settings.scale:g}")
    return phrases


def constraint_phrases(settings: Settings) -> list[str]:
    """The settings that change the question, each in a few words without any label."""
    phrases = []
    if settings.variant == "influential":
        phrases.append("Boosts make people more convincing")
    if settings.eligible is not None:
        phrases.append(f"Only {count(len(settings.eligible), 'person', 'people')} may be boosted")
    if settings.already_boosted:
        phrases.append(f"{len(settings.already_boosted):,} boosted already")
    if settings.values is not None:
        phrases.append("People count by their worth")
    return phrases


def part_sentence(shown: int, total: int) -> str:
    return f"This is only a part of the network: {shown:,} of its {total:,} people."
