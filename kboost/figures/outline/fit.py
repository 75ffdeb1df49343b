"""What a fit says."""

from importlib import import_module
from typing import Any

import numpy as np

from kboost.figures.outline.blocks import (
    Chart,
    Note,
    Outline,
    Section,
    Sentence,
    Table,
    outline,
    remarks,
    section,
)
from kboost.model.fitted.findings import BACKTEST, FRIENDS_MATTER, PASSED, Findings
from kboost.model.fitted.parameters import FRIENDS, ORGANIC, FittedModel
from kboost.model.uncertainty.estimate import Estimate
from kboost.text.amounts import count, percent


def fit_outline(model: FittedModel) -> Outline:
    found = model.findings
    return outline(
        _answer(model) if model.delays else _scale_answer(found),
        _backtest(model),
        _checks(found),
        _effects(found),
        _delays(model),
        section("notes", "How the history was read", *remarks(*found.notes)),
    )


def _answer(model: FittedModel) -> Section:
    """What friends bring, what a coupon does, and how the backtest went."""
    found = model.findings
    backtest = found.check(BACKTEST)
    doubts = [c.sentences for c in found.checks if c.verdict != PASSED and c is not backtest]
    return section(
        "answer",
        "",
        _friends_sentence(found),
        _coupon_sentence(found),
        backtest.sentences if backtest else None,
        *(Note(text, "warning") for text in (*found.reading_warnings, *doubts)),
    )


def _scale_answer(found: Findings) -> Section:
    assert found.scale is not None
    assert found.convinces is not None
    return section(
        "answer",
        "",
        Sentence(
            f"The campaign reaches {count(found.purchases, 'person', 'people')} at ",
            f"{_number(found.scale.mean)} times the assumed probabilities",
            f" ({_range(found.scale)}).",
        ),
        f"Each buyer then convinces {_number(found.convinces.mean)} others.",
        *(Note(text, "warning") for text in found.warnings),
    )


def _friends_sentence(found: Findings) -> Sentence | None:
    if found.by_friends is None or found.convinces is None:
        return None
    check = found.check(FRIENDS_MATTER)
    is_shown = check is not None and check.verdict == PASSED
    start = "Friends brought " if is_shown else "The model credits friends with "
    end = f" ({_share_range(found.by_friends)})"
    if check is not None and not is_shown:
        end += ", but the history does not show that they cause them."
    else:
        end += f", and a buyer convinces {_number(found.convinces.mean)} others on average."
    return Sentence(start, f"{percent(found.by_friends.mean)} of the purchases", end)


def _coupon_sentence(found: Findings) -> Sentence | None:
    if found.beta is None:
        return None  # a check says so
    end = f" (β from {_range(found.beta)})"
    if found.beta.low <= 1:
        end += ", so the history does not show that coupons help"
    return Sentence(
        "A coupon makes a friend's purchase ",
        f"{_number(found.beta.mean)} times as convincing",
        f"{end}.",
    )


def _backtest(model: FittedModel) -> Section | None:
    if (backtest := model.findings.backtest) is None:
        return None
    chart = Chart(
        "The purchases that were held out, over the range of their forecast",
        figure=lambda: _charts().timeline_chart(backtest.timeline, model.period),
        data=lambda: _charts().timeline_data(backtest.timeline),
    )
    return section("backtest", "Forecast against what happened", chart)


def _checks(found: Findings) -> Section:
    columns = {
        "Check": [check.name for check in found.checks],
        "Verdict": [check.verdict for check in found.checks],
    }
    return section("checks", "Checks", Table(columns))


def _effects(found: Findings) -> Section:
    sentences = []
    if found.organic is not None:
        sentences.append(
            f"In a launch, {percent(found.organic.mean)} of the people buy with no friend's doing "
            f"({_share_range(found.organic)})."
        )
    if found.organic_beta is not None:
        sentences.append(
            f"A coupon multiplies that by {_number(found.organic_beta.mean)} "
            f"({_range(found.organic_beta)})."
        )
    if found.acceptance is not None:
        sentences.append(
            f"Of those who are seeded, {percent(found.acceptance.mean)} take part "
            f"({_share_range(found.acceptance)})."
        )
    clear = [each for each in found.effects if not each.ratio.low <= 1 <= each.ratio.high]
    columns = {
        "Trait": [effect.trait for effect in clear],
        "Works on": [effect.on for effect in clear],
        "Multiplies it by": [_number(effect.ratio.mean) for effect in clear],
        "95% interval": [_range(effect.ratio) for effect in clear],
    }
    note = "Each holds the other traits equal. A trait is listed only where its effect is clear."
    notes = remarks(note if clear else None)
    return section("effects", "What matters", " ".join(sentences), Table(columns), *notes)


def _delays(model: FittedModel) -> Section | None:
    if not model.delays:
        return None
    halves = {FRIENDS: "Half of those whom a friend convinces buy within {} of the friend."}
    halves[ORGANIC] = "Half of the unprompted purchases come within {} of the launch."
    sentences = [
        sentence.format(_duration(model, np.searchsorted(model.delays[cause].elapsed(), 0.5)))
        for cause, sentence in halves.items()
        if cause in model.delays
    ]
    length = _duration(model, model.delays[FRIENDS].cuts[-1])
    chart = Chart(
        "How soon purchases follow their cause",
        figure=lambda: _charts().delay_chart(model),
        data=lambda: _charts().delay_data(model),
    )
    note = Note(f"A launch is taken to last {length}, as the longest one in the history did.")
    return section("delays", "Delays", " ".join(sentences), chart, note)


def _charts() -> Any:
    return import_module("kboost.figures.charts.fit_charts")  # plotly is slow to load


def _duration(model: FittedModel, periods: Any) -> str:
    length = int(periods) * model.period.in_units
    words = f"{length:,.0f}" if length >= 10 else f"{length:.2g}"
    if model.period.dated:
        return f"{words} day" if words == "1" else f"{words} days"
    return f"{words} of {model.period.unit}"


def _number(value: float) -> str:
    return f"{value:.2f}" if value >= 0.095 else f"{value:.2g}"


def _range(estimate: Estimate) -> str:
    return f"{_number(estimate.low)} to {_number(estimate.high)}"


def _share_range(estimate: Estimate) -> str:
    return f"{percent(estimate.low)} to {percent(estimate.high)}"
