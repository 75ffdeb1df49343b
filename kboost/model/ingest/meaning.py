"""Whether the numbers on a file's edges are probabilities, strengths, or neither."""

from dataclasses import dataclass, replace

import numpy as np

from kboost.model.arrays import Flags, Floats, row_codes
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.records import EdgeRecords, Measure, capital

# Seconds or finer units since 1970, or dates as 20240131, are all above this.
SMALLEST_TIMESTAMP = 19_000_000
YEARS = (1900, 2100)


@dataclass(frozen=True)
class Meaning:
    """The numbers to use, one for each record, and a sentence on those that were not."""

    p: Floats | None = None
    p_boosted: Floats | None = None
    weights: Floats | None = None
    origin: str = ""  # the title of `p`, or else of `weights`
    boosted_origin: str = ""
    remark: str | None = None
    absent: Flags | None = None  # the records that are no edge, since their strength is 0
    doubt: Doubt | None = None


def interpret(records: EdgeRecords, model: str | float | None) -> Meaning:
    """`model` is the user's choice of probability model, or None for the default."""
    real = records.sources != records.targets  # the numbers on loops are never used
    p, weight = records.p, records.weight
    if model not in (None, "file"):
        strengths = weight and p is None and _why_not_chances(records, weight, real)
        return _as_strengths(records, weight, real) if weight and strengths else Meaning()
    if p is None and weight and (model == "file" or records.p_boosted):
        p = weight
    if p is None and records.p_boosted:
        raise InputError(
            f"{capital(records.p_boosted.title)} holds boosted probabilities, but nothing holds "
            "the plain ones. Add a column p."
        )
    if p is None and model == "file":
        raise InputError("It holds no probabilities of its own. Choose another probability model.")
    if p is None:
        if weight is None:
            return Meaning()
        if not _fractions_with_gaps(weight, real) and (
            why := _why_not_chances(records, weight, real)
        ):
            return _as_strengths(records, weight, real, why)
        p = weight
    _check_range(records, p, real)
    boosted = records.p_boosted
    if boosted is None:
        return Meaning(p.values, origin=p.title)
    _check_range(records, boosted, real)
    if (edge := _first(real & (boosted.values < p.values))) is not None:
        raise InputError(
            f"{capital(records.place(edge))}: the boosted probability p′ = {boosted.show(edge)} "
            f"is below p = {p.show(edge)}. A boost cannot lower a probability."
        )
    return Meaning(p.values, boosted.values, origin=p.title, boosted_origin=boosted.title)


def _first(flags: Flags) -> int | None:
    return int(flags.argmax()) if flags.any() else None


def _outside(measure: Measure, real: Flags) -> int | None:
    return _first(real & ~((measure.values >= 0) & (measure.values <= 1)))


def _check_range(records: EdgeRecords, measure: Measure, real: Flags) -> None:
    if (edge := _outside(measure, real)) is None:
        return
    shown = measure.show(edge)
    if not shown:
        fault = f"the probability in {measure.title} is missing"
    elif np.isnan(measure.values[edge]):
        fault = f"the probability {shown!r} in {measure.title} is not a number"
    else:
        fault = f"the probability {shown} in {measure.title} is not between 0 and 1"
    raise InputError(f"{capital(records.place(edge))}: {fault}.")


def _fractions_with_gaps(weight: Measure, real: Flags) -> bool:
    """One bad cell among probabilities is an error, not a reason to drop them all."""
    values = weight.values[real]
    known = values[np.isfinite(values)]
    if weight.strength or not len(values) > len(known) >= len(values) / 2:
        return False
    return bool(((known >= 0) & (known <= 1)).all() and (known % 1).any())


def _why_not_chances(records: EdgeRecords, weight: Measure, real: Flags) -> str | None:
    """Why these weights are not probabilities, if they are not."""
    if (edge := _outside(weight, real)) is not None:
        return f"{records.place(edge)} has {weight.show(edge) or 'no value'}"
    if weight.strength:
        return "it holds counts or ratings"
    values = weight.values[real]
    return "it holds only 0 and 1" if ((values == 0) | (values == 1)).all() else None


def _as_strengths(records: EdgeRecords, weight: Measure, real: Flags, why: str = "") -> Meaning:
    values, title = weight.values[real], capital(weight.title)
    if not len(values):
        return Meaning()

    def unused(reason: str) -> Meaning:
        return Meaning(
            remark=f"{title} is used neither as probabilities nor as strengths: {reason}."
        )

    if (edge := _first(real & ~np.isfinite(weight.values))) is not None:
        meaning = unused(f"{records.place(edge)} has no number")
        if weight.named and np.isfinite(values).mean() >= 0.5 and np.nanmax(values) > 1:
            remedy = "To use it, give every edge a number."
            return replace(meaning, remark=None, doubt=Doubt(str(meaning.remark), remedy))
        return meaning
    if (edge := _first(real & (weight.values < 0))) is not None:
        return unused(f"{records.place(edge)} has {weight.show(edge)}")
    absent = None
    if not values.all():
        if not values.any():
            return unused("it is all zeros")
        if not weight.named and len(values) > 3 and (np.diff(values) >= 0).all():
            return unused("it looks like times, counted from 0")
        absent, values = real & (weight.values == 0), values[values > 0]
    if (values == 1).all() and not (weight.named and _repeats_differ(records)):
        meaning = unused("it is all ones" if absent is None else "it holds only 0 and 1")
        return replace(meaning, absent=absent)
    if not weight.strength and are_times(values):
        return unused("it looks like timestamps")
    remark = f"{title} is read as strengths, not probabilities: {why}." if why else None
    return Meaning(weights=weight.values, origin=weight.title, remark=remark, absent=absent)


def _repeats_differ(records: EdgeRecords) -> bool:
    """Whether some pair is listed on several occasions, so that even weights of 1 add up."""
    if records.occasions is None:
        return False
    pairs = row_codes([records.sources, records.targets])
    rows = np.flatnonzero(np.bincount(pairs)[pairs] > 1)
    if not len(rows):
        return False
    return len(np.unique(pairs[rows])) <= row_codes([pairs[rows], records.occasions(rows)]).max()


def are_times(values: Floats) -> bool:
    low, high = values.min(), values.max()
    years = YEARS[0] <= low and high <= YEARS[1] and (values == values.round()).all()
    return bool(years or low >= SMALLEST_TIMESTAMP)
