"""From a log to the purchases of the launch that is tracked, in the model's periods."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from kboost.io.actions.log import ActionLog, read_log
from kboost.io.actions.times import DAY, Clock, read_time
from kboost.io.nodes.finder import LabelFinder
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.campaign.under_way import Situation, nodes_with_ids
from kboost.model.errors import InputError
from kboost.model.fitted.parameters import Period
from kboost.model.fitted.running import NEVER, Running
from kboost.model.ingest.roles import Columns
from kboost.model.network import Network
from kboost.text.amounts import count
from kboost.text.names import listed

ITEMS_NAMED = 5
OFF_STEP = 0.2  # of a period: times that are all nearer than this to whole ones count in them
LONGEST = 100  # launches' lengths: a later time is taken for a slip


@dataclass(frozen=True, eq=False, kw_only=True)
class Purchases:
    item: str
    clock: Clock
    launched: float
    today: float
    now: int  # the periods that have passed
    bought: Ints  # each person's period, or `NEVER`
    earlier_buyers: Ints  # who bought before the launch
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_purchases(
    network: Network,
    source: Any,
    *,
    columns: Columns | None = None,
    item: str | None = None,
    launched: Any = None,
    today: Any = None,
) -> Purchases:
    """What an earlier tracking knew stays known, so the log may hold only the newer rows."""
    model = network.fitted
    assert model is not None
    log, running = read_log(source, LabelFinder(network), columns), model.running
    _require_same_scale(log.clock, model.period)
    place, warnings = _item_in(log, item, running)
    is_of_item = log.items == place
    start = _launch(log, is_of_item, launched, running)
    end = _today(log, today, start, running)
    periods, now = _in_periods(log, is_of_item, start, end, model.period)
    _require_near(log.clock, start, end, now, max(each.cuts[-1] for each in model.delays.values()))

    is_known = is_of_item & (log.users >= 0)
    is_early, is_late = is_known & (log.times < start), is_known & (log.times > end)
    counts = is_known & ~is_early & ~is_late
    bought = np.full(network.n, NEVER, np.int64)
    np.minimum.at(bought, log.users[counts], periods[counts])
    repeats = int(counts.sum() - np.count_nonzero(bought < NEVER))
    earlier_buyers = np.unique(log.users[is_early])
    notes = _notes(log, is_of_item, len(earlier_buyers), int(is_late.sum()), repeats)
    if running is not None:
        seeded, _, known, _ = Situation.of(network, running)
        # A seed who was a customer already counts as having taken part, and is in no log.
        is_missing = (known < NEVER) & (bought == NEVER) & (known != seeded)
        if is_missing.any():
            buyers = count(int(is_missing.sum()), "buyer")
            notes.append(f"Kept {buyers} from the last tracking whom this log lacks.")
        bought = np.minimum(bought, known)
        earlier_buyers = np.union1d(earlier_buyers, nodes_with_ids(network, running.earlier_buyers))
        now = max(now, running.now)
    bought[earlier_buyers] = NEVER
    if launched is None and running is None:
        notes.append(
            f"The launch is taken to be at the log's first time, {log.clock.show(start)}. "
            "If the offers went out at another, give --launched."
        )
    if today is None:
        notes.append(
            f"The log is taken to be complete up to {log.clock.show(end)}. If time has passed "
            "since with no purchase, give --today."
        )
    return Purchases(
        item=log.item_names[place],
        clock=log.clock,
        launched=start,
        today=end,
        now=now,
        bought=bought,
        earlier_buyers=earlier_buyers,
        notes=tuple(notes),
        warnings=(*log.warnings, *warnings),
    )


def _require_same_scale(clock: Clock, period: Period) -> None:
    if clock.dated != period.dated:
        ours, theirs = ("dates", "plain numbers") if clock.dated else ("plain numbers", "dates")
        raise InputError(
            f"This log's times are {ours}, from {clock.show(clock.span[0])} to "
            f"{clock.show(clock.span[1])}, but the model was fitted to a log of {theirs}. Write "
            "them as in that log, or take another column with --log-column time=NAME."
        )


def _require_near(clock: Clock, start: float, end: float, now: int, length: int) -> None:
    if now > LONGEST * length:
        raise InputError(
            f"From {clock.show(start)} to {clock.show(end)} is over {LONGEST} times as long as any "
            "launch that the model was fitted to. Are the times in the same unit as in that log? "
            "If some rows are far off, give --launched and --today."
        )


def _item_in(log: ActionLog, item: str | None, running: Running | None) -> tuple[int, list[str]]:
    """The item's place, and a warning if it had to be guessed."""
    names = [name.strip().casefold() for name in log.item_names]
    some = listed([repr(name) for name in log.item_names], ITEMS_NAMED)
    if item is not None:
        if str(item) in log.item_names:
            return log.item_names.index(str(item)), []
        if str(item).strip().casefold() in names:
            return names.index(str(item).strip().casefold()), []
        has = f"Its items are {some}" if log.has_items else "No column is taken as the item"
        raise InputError(f"The log has no item {item!r}. {has}.")
    if running is not None and running.item in log.item_names:
        return log.item_names.index(running.item), []
    if running is not None and running.item and log.has_items:
        raise InputError(
            f"The campaign that is tracked is {running.item!r}, but the log has only {some}. "
            "If it has another name there, give that with --item."
        )
    if len(names) == 1:
        return 0, []
    firsts = np.full(len(names), np.inf)
    np.minimum.at(firsts, log.items, log.times)
    latest = int(firsts.argmax())
    return latest, [
        f"The log has {len(names):,} items, and only the one that began last is tracked, "
        f"{log.item_names[latest]!r}. Name another with --item, or if all rows are of this launch, "
        "add --log-column item=."
    ]


def _launch(log: ActionLog, is_of_item: Flags, given: Any, running: Running | None) -> float:
    if given is None:
        return float(log.times[is_of_item].min()) if running is None else running.launched
    start = read_time(given, log.clock, "The launch")
    if running is not None and start != running.launched:
        raise InputError(
            f"This campaign was tracked as launched at {log.clock.show(running.launched)}, and its "
            "later offers keep their own times. Leave out --launched, or to correct it, track "
            "the first plan again."
        )
    return start


def _today(log: ActionLog, given: Any, start: float, running: Running | None) -> float:
    show, tracked_to = log.clock.show, -np.inf if running is None else running.today
    if given is None:
        end = max(float(log.times.max()), tracked_to)
        if end < start:
            raise InputError(
                f"The log ends at {show(end)}, before the launch at {show(start)}. Is it the log "
                "of this campaign? If nobody has bought yet, give --today."
            )
        return end
    end = read_time(given, log.clock, "Today", closing=True)
    if end < start:
        raise InputError(f"Today, {show(end)}, is before the launch at {show(start)}.")
    if end < tracked_to and end + _day_of(log.clock) <= tracked_to:
        raise InputError(
            f"This campaign has been tracked up to {show(tracked_to)}, which is after {show(end)}. "
            "To look at an earlier day, track the first plan."
        )
    return end


def _in_periods(
    log: ActionLog, is_of_item: Flags, start: float, end: float, period: Period
) -> tuple[Ints, int]:
    """Each row's period, and how many have passed. The log's step need not be the model's."""
    steps: Floats = np.clip((log.times - start) / period.length, -1, 1e8)
    last = min((end - start) / period.length, 1e8)
    own = np.append(steps[is_of_item & (log.times >= start) & (log.times <= end)], last)
    day = _day_of(log.clock) / period.length
    if day > 1:  # a date covers many periods, and its purchases are put at its middle
        periods, now = np.floor(steps + day / 2), round(last + day)
    elif np.abs(own - np.round(own)).max() < OFF_STEP and day in (0, 1) and _are_apart(own):
        periods, now = np.round(steps), round(last) + 1
    else:
        periods, now = np.floor(steps), max(round(last + day), 1)
    return np.minimum(periods, now - 1).astype(np.int64), now


def _are_apart(steps: Floats) -> bool:
    """Whether no two different times fall in one period, as in a log that counts in periods."""
    return len(np.unique(steps)) == len(np.unique(np.round(steps)))


def _day_of(clock: Clock) -> float:
    return DAY if clock.whole_days else 0


def _notes(log: ActionLog, is_of_item: Flags, early: int, late: int, repeats: int) -> list[str]:
    notes = list(log.notes)
    if strangers := int(np.count_nonzero(is_of_item & (log.users < 0))):
        examples = listed([repr(name) for name in log.stranger_names], total=log.strangers)
        notes.append(
            f"Left out {count(strangers, 'purchase')} by people whom the network lacks: "
            f"{examples}. A newer network brings them in."
        )
    if early:
        notes.append(
            f"{count(early, 'person', 'people')} bought before the launch. They count as "
            "customers, and not as buyers of this campaign."
        )
    if late:
        notes.append(f"Left out {count(late, 'purchase')} after today.")
    if repeats:
        notes.append(f"Left out {count(repeats, 'repeat purchase')}: only the first one counts.")
    return notes
