"""What tracking a campaign says."""

from importlib import import_module
from typing import TYPE_CHECKING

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
from kboost.figures.outline.campaign import GROUPS_SHOWN
from kboost.fitting.tracking.result import ON_TRACK, Change, Course, Track
from kboost.model.fitted.parameters import BETA, FRIENDS, ORGANIC
from kboost.model.uncertainty.estimate import Estimate
from kboost.text.amounts import count, money, significant
from kboost.text.names import listed, shortened

if TYPE_CHECKING:
    import pandas as pd

NAMES_SHOWN = 4
CHANGE_TITLES = {
    FRIENDS: "Appeal through friends",
    ORGANIC: "Appeal with no friend’s doing",
    BETA: "A coupon’s strength β",
}
NO_EXPERIMENT = (
    "This is the model’s estimate, and no experiment: nobody saw this launch without its offers. "
    "To measure what coupons add, withhold a share of them by lot."
)


def track_outline(track: Track) -> Outline:
    course = course_block(track, track._everyone)
    return outline(
        _answer(track),
        _added(track) if track.is_over else None,
        section("course", "Purchases against the forecast", course),
        _groups(track),
        _changes(track),
        _money(track),
        section("notes", "How the log was read", *remarks(*track.notes)),
    )


def course_block(track: Track, course: Course) -> Chart:
    def data() -> "pd.DataFrame":
        table = track.to_frame()
        return table[table["group"] == course.name]

    charts = "kboost.figures.charts.track_charts"  # plotly is slow to load
    return Chart(
        "The buyers so far, over the range that the plan forecast",
        figure=lambda: import_module(charts).course_chart(track, course),
        data=data,
    )


def _answer(track: Track) -> Section:
    """Behind, on track or ahead, where it will end, and what has been spent."""
    assert track.network.fitted is not None
    when = f"By day {track.time:,.0f}" if track._period.dated else f"By the time {track.today}"
    spent = f"{money(track.spent)} has been spent"
    if track.budget is not None:
        spent = f"{money(track.spent)} of {money(track.budget)} has been spent"
    end = f"it will now end at about {_buyers(track.final)}"
    if track.is_over:
        end = "next to none are still to come"
    rest = (
        f", with {count(track.actual, 'buyer')} against a forecast of {_buyers(track.expected)}; "
        f"{end}, and {spent}."
    )
    warnings = (*track.warnings, *track.network.fitted.findings.warnings)
    return section(
        "answer",
        "",
        Sentence(f"{when} the campaign is ", track.status, rest),
        None if track.is_over else _final_sentence(track),
        *(Note(text, "warning") for text in warnings),
    )


def _final_sentence(track: Track) -> Note:
    return Note(
        f"The plan’s forecast for the end was {_buyers(track._everyone.forecast_final)}. "
        "By chance alone, 5% of campaigns fall below a forecast’s range and 2% above it. The range "
        "for where it will now end holds 95%, if no further offer is made."
    )


def _added(track: Track) -> Section:
    added = track.added
    figure = f"about {count(round(added.mean), 'extra buyer')}"
    end = f" (95% interval {_range(added)}), of {track.final.mean:,.0f} in all."
    cost = track.spent + track.liability.mean
    if cost and added.mean >= 1:
        end += f" Each cost about {significant(cost / added.mean, 2)}."
    sentence = Sentence("The offers brought ", figure, end)
    return section("added", "What did it add?", sentence, Note(NO_EXPERIMENT, "caveat"))


def _groups(track: Track) -> Section | None:
    if not track.groups:
        return None
    groups, attribute = track.groups, shortened(track._grouped_by or "group")
    columns = {
        attribute[:1].upper() + attribute[1:]: [group.name for group in groups],
        "Buyers so far": [f"{group.actual:,}" for group in groups],
        "Forecast by today": [_buyers(group.expected) for group in groups],
        "Standing": [group.status for group in groups],
        "By the end": [_buyers(group.final) for group in groups],
    }
    sentences, note = [], None
    for status in dict.fromkeys(group.status for group in groups if group.status != ON_TRACK):
        names = [shortened(group.name) for group in groups if group.status == status]
        sentences.append(f"{status.capitalize()}: {listed(names, NAMES_SHOWN)}.")
        note = Note("About one group in fourteen falls outside its range by chance alone.")
    sentence = " ".join(sentences) or "Every group is on track."
    return section("groups", f"By {attribute}", sentence, Table(columns, GROUPS_SHOWN), note)


def _changes(track: Track) -> Section | None:
    changes = track.changes
    columns = {
        "Figure": [CHANGE_TITLES[change.name] for change in changes],
        "Before the launch": [_ratio(x.before) if x.before else "2, assumed" for x in changes],
        "Now": [_ratio(change.after) for change in changes],
    }
    clear = [sentence for change in changes if (sentence := _change_sentence(change))]
    sentence = " ".join(clear) or "So far, this launch does not clearly differ from earlier ones."
    note = Note("An appeal of 1 is that of a typical past launch. The ranges are 95% intervals.")
    return section("changes", "What this launch has taught", sentence, Table(columns), note)


def _change_sentence(change: Change) -> str | None:
    """Only for a figure whose interval no longer holds what was expected."""
    after = change.after
    if change.name == BETA:
        usual = change.before.mean if change.before else 2
        if after.low <= usual <= after.high:
            return None
        return f"Coupons are {'stronger' if after.mean > usual else 'weaker'} than was thought."
    if after.low <= 1 <= after.high:
        return None
    what = "Friends convince" if change.name == FRIENDS else "People buy unprompted"
    return f"{what} at {significant(after.mean, 2)} times the usual rate."


def _money(track: Track) -> Section | None:
    if track.budget is None or track.left is None:
        return None
    sentences = []
    if track.coupons_out:
        cost = track.liability
        sentences.append(
            f"{count(track.coupons_out, 'coupon is', 'coupons are')} still out, and will cost "
            f"about {cost.mean:,.0f} ({_range(cost)})."
        )
    if track.left:
        held_back = f"With {money(track.reserved)} held back for them, " * (track.reserved > 0)
        sentences.append(f"{held_back}{money(track.left)} is left to spend.")
    else:
        sentences.append("No money is left.")
    if (over := track.spent + track.reserved - track.budget) >= 0.005:
        verb = "is" if track.spent > track.budget and not track.reserved else "is set to be"
        sentences.append(f"The budget {verb} exceeded by {money(over)}.")
    return section("money", "Money", " ".join(sentences))


def _buyers(estimate: Estimate) -> str:
    if estimate.low == estimate.high:
        return f"{estimate.mean:,.0f}"
    return f"{estimate.mean:,.0f} ({_range(estimate)})"


def _range(estimate: Estimate) -> str:
    return f"{estimate.low:,.0f} to {estimate.high:,.0f}"


def _ratio(estimate: Estimate) -> str:
    mean, low, high = (significant(x, 2) for x in (estimate.mean, estimate.low, estimate.high))
    return f"{mean} ({low} to {high})"
