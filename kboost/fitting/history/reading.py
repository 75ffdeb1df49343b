"""From a log of purchases, and perhaps a table of offers, to a history."""

from typing import Any

import numpy as np

from kboost.fitting.history.launches import Events, History
from kboost.fitting.history.periods import period_for, periods_in
from kboost.io.actions.log import ActionLog, read_log
from kboost.io.actions.offers import Offers, read_offers
from kboost.io.actions.times import read_time
from kboost.io.nodes.finder import LabelFinder
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.errors import InputError
from kboost.model.fitted.parameters import Period
from kboost.model.ingest.roles import Columns
from kboost.model.network import Network
from kboost.text.amounts import count
from kboost.text.names import listed

FEWEST_PURCHASES = 5


def read_history(
    network: Network,
    log: Any,
    offers: Any = None,
    *,
    columns: Columns | None = None,
    offer_columns: Columns | None = None,
    until: Any = None,
) -> History:
    find = LabelFinder(network)
    bought = read_log(log, find, columns)
    offered = None if offers is None else read_offers(offers, find, offer_columns, log=bought)
    end = float(bought.times.max())
    if until is not None:
        end = read_time(until, bought.clock, "The end of observation", closing=True)
    return history_of(bought, offered, end)


def history_of(log: ActionLog, offers: Offers | None, end: float) -> History:
    """The launches in a log that was observed up to the time `end`."""
    counts = (log.users >= 0) & (log.times <= end)
    if counts.sum() < FEWEST_PURCHASES:
        raise InputError(
            f"Up to {log.clock.show(end)}, the log has {count(int(counts.sum()), 'purchase')} by "
            f"people in the network. A fit needs at least {FEWEST_PURCHASES}, and learns little "
            "from fewer than a hundred."
        )
    offer_items = _items_of(offers, log)
    first_purchases = _earliest(log.items, log.times, len(log.item_names))
    first_offers = np.full(len(log.item_names), np.inf)
    if offers is not None:
        first_offers = _earliest(offer_items, offers.times, len(log.item_names))
    starts = np.minimum(first_purchases, first_offers)
    items = _observed_items(log, offer_items, starts, counts, end)
    launch_of = np.full(len(starts) + 1, -1)  # the last is for an unknown item
    launch_of[items] = np.arange(len(items))

    rows = np.flatnonzero(counts)
    rows = rows[np.lexsort((~log.starts[rows], log.times[rows]))]
    _, first = Events.first_of(log.items[rows], log.users[rows], np.arange(len(rows)))
    rows = rows[np.sort(first)]  # each person's first purchase of an item, the earliest first
    waits = log.times[rows] - starts[log.items[rows]]
    _require_different_times(log, rows)
    period = period_for(waits, log.clock.dated)
    launches = launch_of[log.items[rows]]
    purchases, order = Events.first_of(launches, log.users[rows], periods_in(waits, period))

    # A launch without offers is known only by its first purchase, which therefore had to happen.
    is_given = np.zeros(len(rows), np.bool_)
    is_given[np.unique(launches, return_index=True)[1]] = True
    is_given &= ~np.isin(log.items[rows], offer_items)

    horizon = int(purchases.period.max()) + 1
    ends = np.minimum(periods_in(end - starts[items], period), horizon - 1)
    seeds, coupons = _offer_events(offers, launch_of[offer_items], starts[items], ends, period)
    return History(
        names=tuple(log.item_names[item] for item in items),
        starts=starts[items],
        ends=ends,
        horizon=horizon,
        purchases=purchases,
        is_given=is_given[order],
        seeds=seeds,
        coupons=coupons,
        period=period,
        notes=_notes(log, offers, end, repeats=int(counts.sum()) - len(rows)),
        warnings=log.warnings + (offers.warnings if offers else ()),
    )


def _items_of(offers: Offers | None, log: ActionLog) -> Ints:
    """Each offer's item among the log's, or −1. The reader has warned of unknown ones."""
    if offers is None:
        return np.zeros(0, np.int64)
    places = {name: place for place, name in enumerate(log.item_names)}
    return np.array([places.get(name, -1) for name in offers.item_names])[offers.items]


def _earliest(items: Ints, times: Floats, item_count: int) -> Floats:
    earliest = np.full(item_count, np.inf)
    known = (items >= 0) & ~np.isnan(times)
    np.minimum.at(earliest, items[known], times[known])
    return earliest


def _observed_items(
    log: ActionLog, offer_items: Ints, starts: Floats, counts: Flags, end: float
) -> Ints:
    """The items that were launched in time and that the network bought or was offered."""
    items = np.union1d(log.items[counts], offer_items[offer_items >= 0]).astype(np.int64)
    items = items[starts[items] <= end]
    return items[np.argsort(starts[items], kind="stable")]


def _require_different_times(log: ActionLog, rows: Ints) -> None:
    moments = np.unique(np.column_stack([log.items[rows], log.times[rows]]), axis=0)
    if len(moments) == len(np.unique(log.items[rows])):
        whose = "Everyone who bought an item" if len(moments) > 1 else "Everyone in the log"
        raise InputError(
            f"{whose} has the same time, so the log cannot show who followed whom. It needs the "
            f"time of each purchase, and at least two buyers of one item. {log.notes[0]} To take "
            "other columns, add --log-column time=NAME or --log-column item=NAME."
        )


def _offer_events(
    offers: Offers | None, launches: Ints, starts: Floats, ends: Ints, period: Period
) -> tuple[Events, Events]:
    """The seeds and the coupons. An offer without a time was made at the launch."""
    if offers is None:
        nobody = Events(*np.zeros((3, 0), np.int64))
        return nobody, nobody
    periods = periods_in(np.nan_to_num(offers.times - starts[launches]), period)
    counts = (offers.users >= 0) & (launches >= 0) & (periods <= ends[launches])
    seeds, coupons = (
        Events.first_of(launches[rows], offers.users[rows], periods[rows])[0]
        for rows in (counts & offers.is_seed, counts & ~offers.is_seed)
    )
    return seeds, coupons


def _notes(log: ActionLog, offers: Offers | None, end: float, repeats: int) -> tuple[str, ...]:
    notes = [*log.notes, *(offers.notes if offers else ())]
    for table, what in ((log, "the log"), (offers, "the offers")):
        if table is not None and table.strangers:
            examples = listed([repr(name) for name in table.stranger_names], total=table.strangers)
            people = count(table.strangers, "person", "people")
            notes.append(f"Left out {people} of {what} whom the network lacks: {examples}.")
    if repeats:
        notes.append(f"Left out {count(repeats, 'repeat purchase')}: only the first one counts.")
    if later := int(np.count_nonzero(log.times > end)):
        notes.append(f"Left out {count(later, 'purchase')} after the end of observation.")
    return (*notes, f"Observation is taken to have ended at {log.clock.show(end)}.")
