"""Numbers and results in plain words, for the pages and the report. Nothing here is markup."""

import math

from kboost.model.results import BoostResult, Estimate

METHOD_TITLES = {
    "prr-boost": "PRR-Boost",
    "prr-boost-lb": "PRR-Boost-LB",
    "greedy-boost": "Greedy-Boost",
    "dp-boost": "DP-Boost",
    "exact": "Exact search",
    "high-degree-global": "HighDegreeGlobal",
    "high-degree-local": "HighDegreeLocal",
    "pagerank": "PageRank",
    "more-seeds": "MoreSeeds",
}
WHY_STOPPED = {
    "bound": "the bound itself is too loose on this network for more samples to help",
    "time": "the time limit was reached",
    "memory": "the memory limit was reached",
}


def count(number: int, one: str, many: str = "") -> str:
    """As in "1 seed", "3 seeds" or "2 people"."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def percent(share: float) -> str:
    """A chance that never rounds to a false 0% or 100%."""
    if 0 < share < 0.0005:
        return "under 0.1%"
    if 0.9995 <= share < 1 - 1e-12:
        return "over 99.9%"
    digits = 1 if share < 0.0995 or share >= 0.995 else 0
    return f"{100 * share:.{digits}f}".removesuffix(".0") + "%"


def decimals(estimate: Estimate) -> int:
    """The decimals that an estimate's interval can support."""
    width = estimate.high - estimate.low
    if width > 0:
        return min(max(math.ceil(-math.log10(width / 2.5)), 0), 6)
    return len(f"{estimate.mean:.4f}".rstrip("0").partition(".")[2])


def amount(estimate: Estimate) -> str:
    return f"{estimate.mean:,.{decimals(estimate)}f}"


def interval(estimate: Estimate, *, exact: bool) -> str:
    """As in "95% interval 11.2 to 12.0"."""
    if exact:
        return "exact"
    if estimate.low == estimate.high:
        return "the same in every simulated campaign"
    digits = decimals(estimate)
    return f"95% interval {estimate.low:,.{digits}f} to {estimate.high:,.{digits}f}"


def gain(estimate: Estimate, unit: str) -> str:
    """As in "11.6 more people". `unit` is "people" or "value"."""
    if unit != "people":
        return f"{amount(estimate)} more in value"
    return f"{amount(estimate)} more {'person' if amount(estimate) == '1' else 'people'}"


def answer_sentence(result: BoostResult, unit: str) -> tuple[str, str, str]:
    """The answer in one sentence, in three parts of which the middle one is the gain."""
    before = amount(result.spread_before)
    before = f"{before} in value" if unit != "people" else before
    if not result.boosted:
        return "", "No one is worth boosting", f": the campaign reaches {before} on average."
    who = "this person" if len(result.boosted) == 1 else f"these {len(result.boosted):,} people"
    sure = interval(result.boost, exact=result.exact)
    return (
        f"Boosting {who} reaches ",
        gain(result.boost, unit),
        f" on average ({sure}), on top of the {before} reached without boosts.",
    )


def proven_share(ratio: float) -> str:
    """Rounded down, since it is a guarantee."""
    digits = 1 if ratio >= 0.99 else 0
    share = math.floor(min(ratio, 1) * 100 * 10**digits + 1e-9) / 10**digits
    return f"{share:g}%"


def certificate_sentence(result: BoostResult, target: float | None = None) -> str | None:
    """How close the result is sure to be to the best possible one."""
    certificate = result.certificate
    if certificate is None or not result.boosted:
        return None
    choice = f"choice of {count(result.k, 'person', 'people')}"
    sure = "" if result.exact and not certificate.samples else "With 95% confidence, "
    if certificate.ratio >= 1 and not sure:
        return f"This is the best possible {choice}."
    scale = 10 ** max(decimals(result.boost), 1 if certificate.upper_bound < 100 else 0)
    bound = f"{math.ceil(certificate.upper_bound * scale - 1e-9) / scale:,.10g}"
    text = (
        f"{sure}no {choice} gains more than {bound}, so this one achieves at least "
        f"{proven_share(certificate.ratio)} of the best possible."
    )
    if target and certificate.ratio < target and certificate.stopped in WHY_STOPPED:
        text += f" Your target of {100 * target:g}% was missed: {WHY_STOPPED[certificate.stopped]}."
    return text[0].upper() + text[1:]


def basis_sentence(result: BoostResult) -> str:
    """Where the figures come from."""
    method = METHOD_TITLES.get(result.method, result.method)
    samples = f" from {result.samples:,} samples" if result.samples else ""
    chosen = f"Chosen by {method}{samples} in {result.seconds:.2f} s."
    if result.exact:
        return f"{chosen} The figures are exact, not simulated."
    return f"{chosen} The figures come from {result.runs:,} fresh simulated campaigns."
