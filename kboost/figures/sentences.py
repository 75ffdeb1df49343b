"""Results in plain words, for the pages and the report. Nothing here is markup."""

import math
from collections.abc import Sequence

from kboost.figures import gains
from kboost.figures.basis import Basis
from kboost.methods.choose.registry import METHODS, title_of
from kboost.methods.measure.certificate import USEFUL_RATIO
from kboost.methods.measure.paired import sure_sign, unpaired_lead
from kboost.model.fitted.deadline import deadline_in_words
from kboost.model.results import BoostResult, CampaignResult, Certificate, Estimate, Group
from kboost.text.amounts import count, decimals, percent, proven_share
from kboost.text.names import listed, shortened

NAMES_SHOWN = 3
CLOSE_CALL = 0.9
SMALL_GROUP = 0.01  # of all people
LUCKY_DEVIATIONS = 3  # by which the best of many people's sample counts exceed their means


def change(before: float, after: float) -> str:
    """A chance without and with boosts."""
    return percent(before) if before == after else f"{percent(before)} → {percent(after)}"


def answer_sentence(result: BoostResult) -> tuple[str, str, str]:
    """The answer in one sentence, in three parts of which the middle one is the gain."""
    basis, kind = Basis.of(result), gains.kind_phrase(result)
    before = basis.about(result.spread_before)
    if basis.unit != "people":
        before = f"people worth {before}"
    if not result.boosted:
        return kind, "No one is worth boosting", f": the campaign reaches {before} on average."
    who = "this person" if len(result.boosted) == 1 else f"these {len(result.boosted):,} people"
    interval = gains.interval_phrase(result, gains.expected_gain(result))
    end = f" on average{interval}, on top of the {before} reached without boosts."
    if basis.is_rough:
        end = f"{interval}, on top of {before} reached without boosts."
    gain = gains.gain_phrase(result, "more person", "more people")
    return f"{kind}Boosting {who} reaches ", gain, end


def side_gain(basis: Basis, estimate: Estimate, *, exact: bool) -> tuple[str, str]:
    """A gain other than the answer's, as in "11.6 more people", and what follows it."""
    figure = basis.about(estimate)
    interval = basis.interval_phrase(estimate, exact=exact)
    if basis.unit != "people":
        return f"extra people worth {figure}", interval
    return f"{figure} more {'person' if figure in ('1', 'about 1') else 'people'}", interval


def certificate_sentence(result: BoostResult) -> str | None:
    """The certificate's figures, however weak. Beside an answer, use `proof_sentence`."""
    certificate = result.certificate
    if certificate is None or not result.boosted:
        return None
    choice = f"choice of {count(min(result.k, len(result.labels)), 'person', 'people')}"
    conditions = []
    if (basis := Basis.of(result)).is_rough:
        conditions.append("on these probabilities" if basis.is_what_if else "for a typical launch")
    is_certain = result.exact and not certificate.samples
    if not is_certain:
        conditions.append("with 95% confidence")
    sure = f"{listed(conditions)}, " if conditions else ""
    if certificate.ratio >= 1 and is_certain:
        return f"{sure}this is the best possible {choice}.".capitalize()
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


def method_sentence(result: BoostResult) -> str:
    """How the set was chosen."""
    if result.method == "given":
        return "These boosts were given, and only scored."
    samples = f" from {result.samples:,} samples" if result.samples else ""
    return f"Chosen by {title_of(result.method)}{samples} in {result.seconds:.2f} s."


def simulation_sentence(result: CampaignResult) -> str:
    """Where the figures come from, and what their intervals cover."""
    basis = Basis.of(result)
    if result.exact:
        text = "These figures are calculated, not simulated"
    else:
        text = f"These figures come from {result.runs:,} fresh simulated campaigns"
    if not basis.is_rough:
        return f"{text}."
    text += ", on the assumptions above." if basis.is_what_if else ", for a typical launch."
    if not result.exact:
        text += " Their ± is only the simulation’s noise, at 95%."
    if result.forecast:
        text += (
            " The forecast also covers how launches differ, and what the history leaves in doubt."
        )
    return text


def finding_sentence(result: BoostResult) -> str:
    """What to do, and what it brings."""
    if not result.boosted or result.boost.mean <= 0:
        return "With these settings, boosts add nothing to what the seeds reach on their own."
    settings = result._settings
    names = listed([f"“{label}”" for label in result.boosted], NAMES_SHOWN)
    measure = "reach" if settings.unit == "people" else "value"
    if settings.deadline is not None:
        measure += f" within {deadline_in_words(settings.deadline)}"
    text = f"Boost {names}: the campaign’s expected {measure} rises {_rise_phrase(result)}"
    if (wanted := settings.wanted_gain) is not None:
        verdict = f"takes {count(len(result.boosted), 'boost')}"
        if result.boost.high < wanted * (1 - 1e-9):
            verdict = "is out of reach"
        text = f"A gain of {wanted:,g} {verdict}. {text}"
    half = int((result.curve[:, 0] >= result.boost.mean / 2).argmax()) + 1
    if 2 * half < len(result.boosted):
        first = "The first boost alone brings" if half == 1 else f"The first {half:,} boosts bring"
        text += f". {first} {percent(result.curve[half - 1, 0] / result.boost.mean)} of the gain"
    return text + "."


def _rise_phrase(result: BoostResult) -> str:
    """As in "from 1.22 to 1.48, by 21%". Rough spreads would hide the rise, and are left out."""
    basis, gain, before = Basis.of(result), gains.expected_gain(result), result.spread_before
    share = gain.mean / before.mean if before.mean > 0 else None
    by_share = "" if share is None else percent(share) if share < 0.99 else f"{share:,.0%}"
    if basis.is_rough:
        rise = f"by {basis.about(gain)}" + (f", or {by_share}" if by_share else "")
        return rise + (", if the assumptions hold" if basis.is_what_if else "")
    after = result.spread_after
    digits = decimals(gain) if result.exact else min(decimals(before), decimals(after))
    digits = max(digits, min(math.ceil(-math.log10(gain.mean)) + 1, 6))
    rise = f"from {before.mean:,.{digits}f} to {after.mean:,.{digits}f}"
    return rise + (f", by {by_share}" if by_share else "")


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
    theirs += f" ({Basis.of(found).about(rival)})"
    lead = lead or unpaired_lead(own.boost, rival)
    if (sign := sure_sign(lead, rival.mean)) < 0:
        return f"That is {percent(max(1 + lead.mean / rival.mean, 0))} of the gain of {theirs}."
    if sign > 0:
        return f"That beats {theirs}{', with more boosts' if len(own.boosted) > size else ''}."
    return f"That {'equals' if own.exact else 'is too close to tell apart from'} {theirs}."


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


def part_sentence(shown: int, total: int) -> str:
    return f"This is only a part of the network: {shown:,} of its {total:,} people."
