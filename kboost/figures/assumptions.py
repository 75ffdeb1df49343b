"""What was assumed, in plain words. Nothing here is markup."""

from kboost import __version__
from kboost.figures.basis import Basis, forecast_range
from kboost.model.fitted.deadline import deadline_in_words
from kboost.model.options import PerPerson
from kboost.model.results import Estimate
from kboost.model.settings import Settings
from kboost.text.amounts import count, percent, significant
from kboost.text.names import shortened

DIFFUSION_TITLES = {"cascade": "Independent cascade", "threshold": "Linear threshold"}
LEARNED_CAVEAT = (
    "The probabilities come from “kboost learn”, which overstates them: it credits every earlier "
    "friend in full, even with purchases that would have happened anyway."
)
WAY_TO_MEASURE = "The History page and “kboost fit” measure them from past launches."


def caveat_sentence(basis: Basis, *, with_boosts: bool = True) -> str | None:
    """To stand beside any answer that rests on something which was not measured."""
    beta_is_assumed = with_boosts and basis.has_default_beta
    beta = "The strength of a boost (β = 2) is assumed"
    if not basis.is_what_if:
        return f"{beta}, not measured." if beta_is_assumed else None
    if basis.origin.probability == "learned":
        text = LEARNED_CAVEAT + (f" {beta}." if beta_is_assumed else "")
    else:
        also = ", as is the strength of a boost (β = 2)" if beta_is_assumed else ""
        text = f"The probabilities are assumed ({_model_phrase(basis)}){also}."
    return f"{text} {WAY_TO_MEASURE}"


def wave_sentence(basis: Basis) -> str | None:
    """To stand beside any answer on a campaign that is under way."""
    running, period = basis.origin.running, basis.origin.period
    if running is None:
        return None
    day = (running.now - 1) * period.in_units
    when = f"day {day:,.0f}" if period.dated else f"the time {running.today:.15g}"
    return (
        f"The campaign is under way, and was tracked up to {when}. The {len(running.buyers):,} who "
        "have bought are not counted, and the offers that were made stay in place."
    )


def fit_warnings(basis: Basis) -> tuple[str, ...]:
    """What the checks of a fit found, which stands beside every answer on it."""
    return basis.origin.findings.warnings if basis.origin.findings else ()


def model_phrases(settings: Settings) -> list[str]:
    """How the campaign spreads, where that is not as the network and the paper have it."""
    phrases = []
    if settings.deadline is not None:
        phrases.append(f"Deadline: {deadline_in_words(settings.deadline)}")
    if settings.diffusion != "cascade":
        phrases.append(f"{DIFFUSION_TITLES[settings.diffusion]} model")
    if settings.scale != 1:
        phrases.append(f"All chances × {settings.scale:g}")
    chances = {
        "Buying alone": settings.organic,
        "Buying alone if boosted": settings.organic_boosted,
        "Seeds who take part": settings.acceptance,
    }
    for name, chance in chances.items():
        if chance is not None:
            size = "by person" if isinstance(chance, str | tuple) else percent(chance)
            phrases.append(f"{name}: {size}")
    if isinstance(settings.beta, str | tuple):
        phrases.append("β by person")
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
    if settings.customers:
        phrases.append(f"{count(len(settings.customers), 'customer')} already")
    if settings.values is not None:
        phrases.append("People count by their worth")
    return phrases


def assumption_facts(basis: Basis) -> dict[str, str]:
    """What every figure rests on, each under a heading."""
    settings = basis.settings
    end = "no deadline"
    if settings.deadline is not None:
        end = f"a deadline of {deadline_in_words(settings.deadline)}"
    scale = "" if settings.scale == 1 else f", all × {settings.scale:g}"
    facts = {
        "Probabilities": _probability_fact(basis) + scale,
        "Backtest": _backtest_fact(basis),
        "Strength of a boost": _beta_fact(basis),
        **_behaviour_facts(basis),
        "Model": f"{DIFFUSION_TITLES[settings.diffusion]}, with {end}",
    }
    if wave := wave_sentence(basis):
        facts["Earlier waves"] = wave
    if constraints := constraint_phrases(settings):
        facts["Constraints"] = "; ".join(constraints)
    return facts


def effort_phrase(settings: Settings) -> str:
    return f"ε = {settings.epsilon:g}, random seed {settings.random_seed}, kboost {__version__}"


def _model_phrase(basis: Basis) -> str:
    model = basis.origin.probability
    return model.replace("-", " ") if isinstance(model, str) else f"{model:g} on every edge"


def _probability_fact(basis: Basis) -> str:
    if basis.origin.findings:
        return "Fitted" + basis.origin.note.partition("fitted")[2].removesuffix(".")
    if basis.origin.probability == "learned":
        return "From “kboost learn”, which overstates them"
    if basis.is_what_if:
        return f"Assumed, not measured: {_model_phrase(basis)}"
    return "The network’s own"


def _backtest_fact(basis: Basis) -> str:
    findings = basis.origin.findings
    if findings is None or findings.backtest is None:
        return "None: no forecast has been held against a past launch"
    test = findings.backtest
    return (
        f"For {test.held_out}, the model forecast {significant(test.forecast.mean, 3)} purchases "
        f"({significant(test.forecast.low, 3)} to {significant(test.forecast.high, 3)}), and there "
        f"were {test.actual:,}"
    )


def _beta_fact(basis: Basis) -> str:
    given, origin = basis.settings.beta, basis.origin
    if isinstance(given, str | tuple):
        return f"β from {_source_phrase(given)}"
    if beta := given or origin.beta:
        return f"β = {beta:g}, " + ("assumed" if basis.has_default_beta else "as given")
    if origin.findings and (fitted := origin.findings.beta):
        return f"β = {significant(fitted.mean, 2)} ({forecast_range(fitted)}), fitted"
    return "The network’s own boosted chances"


def _behaviour_facts(basis: Basis) -> dict[str, str]:
    settings, findings = basis.settings, basis.origin.findings
    organic = _chance_fact(settings.organic, findings.organic if findings else None)
    if settings.organic_boosted is not None:
        boosted = _chance_fact(settings.organic_boosted, None)
        organic = f"{organic or 'Nobody'}. If boosted: {boosted}"
    acceptance = _chance_fact(settings.acceptance, findings.acceptance if findings else None)
    return {
        "Buying alone": organic or "Nobody, assumed",
        "Seeds who take part": acceptance or "All, assumed",
    }


def _chance_fact(given: PerPerson | None, fitted: Estimate | None) -> str | None:
    if isinstance(given, str | tuple):
        return f"From {_source_phrase(given)}"
    if given is not None:
        return f"{percent(given)}, as given"
    if fitted is not None:
        return f"{percent(fitted.mean)} ({percent(fitted.low)} to {percent(fitted.high)}), fitted"
    return None


def _source_phrase(given: str | tuple[tuple[str, float], ...]) -> str:
    if isinstance(given, str):
        return f"each person’s “{shortened(given)}”"
    return f"a table of {count(len(given), 'person', 'people')}"
