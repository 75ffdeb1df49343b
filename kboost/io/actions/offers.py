"""Reading who was seeded and who got a coupon in past launches."""

import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any

import numpy as np

from kboost.io.actions.log import ActionLog
from kboost.io.actions.roles import action_roles, header_test
from kboost.io.actions.rows import Rows, row_fields
from kboost.io.actions.times import Clock, Times, times_of
from kboost.io.nodes.finder import LabelFinder
from kboost.io.source import errors_of
from kboost.io.tables.arrow import encoded
from kboost.io.tables.columns import Roles, TablePreview, chosen_roles, open_table, require_roles
from kboost.io.tables.table import Table
from kboost.model.arrays import Flags, Floats
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.records import capital
from kboost.model.ingest.roles import OFFERS, Columns
from kboost.model.ingest.vocabulary import key, words_of
from kboost.text.amounts import count
from kboost.text.names import listed

SEED, BOOST, NOTHING = range(3)
_SEED = re.compile(r"seed(s|ed|ing)?|samples?|gift(s|ed)?|giveaway|freeproduct")
_BOOST = re.compile(r"boost(s|ed|ing)?|coupons?|vouchers?|discount(s|ed)?|ads?|gutschein|cupon")
_NOTHING = re.compile(r"|no(ne|thing|offer|coupon|boost)?|na|nan|null|control|holdout|other")
_HEADINGS = ("offer", "offertype", "action", "treatment", "type", "kind")


@dataclass(frozen=True, kw_only=True)
class Offers(Rows):
    """One entry for each offer. A time is NaN where the table gives none."""

    is_seed: Flags  # the others are boosts


def read_offers(
    source: Any, find: LabelFinder, columns: Columns | None = None, *, log: ActionLog | None = None
) -> Offers:
    """`columns` names the user, the item, the offer and the time, where they should not be guessed.

    With a `log`, the times are in its scale, and an item that it has is spelled as it is there.
    """
    with errors_of(source):
        table = open_table(source, header_test(find), columns or {}, find)
        roles, doubts = _roles(table, columns or {}, find)
        require_roles(table, OFFERS, roles, "user", "offer")
        offers = _offers_in(table, roles["offer"])
        if (offers == NOTHING).all():
            raise InputError(f"No row has a seed or a boost in {table.title(roles['offer'])}.")
        times = Times(np.full(len(table), np.nan), log.clock if log else Clock(), [])
        if "time" in roles:
            times = times_of(table, roles["time"], log.clock.day_first if log else None)
        rows, fields = row_fields(table, OFFERS, roles, offers != NOTHING, find)
        fields["doubts"] += (*doubts, *times.doubts)
        read = Offers(
            **fields, times=times.values[rows], clock=times.clock, is_seed=offers[rows] == SEED
        )
        if (read.users < 0).all():
            raise InputError(
                f"{capital(table.locate(rows[0]))}: {read.stranger_names[0]!r} is not in "
                f"{find.network.name}, nor is anyone else who got an offer. {read.notes[0]}"
            )
        return _matched(read, log) if log else read


def preview_offers(source: Any, find: LabelFinder, columns: Columns | None = None) -> TablePreview:
    """The first rows, and the roles that `read_offers` would give."""
    with errors_of(source):
        table = open_table(source, header_test(find), columns or {}, find)
        return TablePreview.of(table, OFFERS, _roles(table, columns or {}, find)[0])


def _roles(table: Table, columns: Columns, find: LabelFinder) -> tuple[Roles, list[Doubt]]:
    def evidence(column: int) -> tuple[float, bool]:
        offers = [_offer(word) for word in set(table.sample(column))]
        understood = 1 - offers.count(None) / len(offers) if {SEED, BOOST} & {*offers} else 0
        return understood + (key(table.names[column]) == "offer"), is_named(column)

    def is_named(column: int) -> bool:
        return key(table.names[column]) in _HEADINGS

    chosen = chosen_roles(table, OFFERS, columns)
    free = [column for column in range(len(table.names)) if column not in chosen.values()]
    if "offer" not in chosen and free and any(evidence(best := max(free, key=evidence))):
        columns = {**columns, "offer": best}
    return action_roles(table, OFFERS, columns, find)


def _offer(text: str) -> int | None:
    """A boosted seed is a seed. None is for words that name no offer."""
    if _NOTHING.fullmatch(key(text)):
        return NOTHING
    words = [key(text), *words_of(text)]
    if {"no", "not", "non", "without"}.intersection(words):
        return None
    if any(map(_SEED.fullmatch, words)) and "card" not in words:
        return SEED
    return BOOST if any(map(_BOOST.fullmatch, words)) else None


def _offers_in(table: Table, column: int) -> np.ndarray:
    distinct, codes = encoded(table.texts(column))
    offers = [_offer(text) for text in distinct.to_pylist()]
    if None in offers:
        row = int((codes == offers.index(None)).argmax())
        raise InputError(
            f"{capital(table.locate(row))}: the offer in {table.title(column)} is "
            f"{distinct[codes[row]].as_py()!r}, but it must be seed, boost, coupon or none."
        )
    return np.array(offers)[codes]


def _matched(offers: Offers, log: ActionLog) -> Offers:
    """The offers with the log's own names for items, and in its scale of time."""
    if len(log.item_names) > 1 and not offers.has_items:
        raise InputError(
            f"The log has {count(len(log.item_names), 'item')}, but no column says which one "
            f"each offer was for. Add one, or name it with {OFFERS.flag} item=NAME."
        )
    if len(offers.item_names) > 1 and not log.has_items:
        raise InputError(
            f"The offers are for {count(len(offers.item_names), 'item')}, but the log has no "
            "column for the item. Add one, or name it with --log-column item=NAME."
        )
    spelled = list(log.item_names)
    if log.has_items and offers.has_items:
        known = set(log.item_names)
        by_form = {_form(name): name for name in log.item_names}
        spelled = [n if n in known else by_form.get(_form(n), n) for n in offers.item_names]
    names = tuple(dict.fromkeys(spelled))
    items = np.array([names.index(name) for name in spelled])[offers.items]
    doubts = offers.doubts
    if unsold := [repr(name) for name in names if name not in log.item_names]:
        sold = listed([repr(name) for name in log.item_names], 5)
        reason = f"There are offers for {listed(unsold, 5)}, which nobody in the log bought."
        doubts += (Doubt(reason, f"Check the spelling: the log has {sold}."),)
    times = _in_scale_of(offers, log.clock)
    return replace(
        offers, items=items, item_names=names, times=times, clock=log.clock, doubts=doubts
    )


def _form(name: str) -> str:
    return key(name.removesuffix(".0")) or name


def _in_scale_of(offers: Offers, clock: Clock) -> Floats:
    own, times = offers.clock, offers.times
    if np.isnan(times).all() or not (own.dated or clock.dated):
        return times
    if own.dated and clock.dated:  # dates without a zone are in the log's
        return times - (clock.offset or 0) if own.offset is None else times
    if own.dated and clock.time_of(datetime.fromtimestamp(own.span[0], UTC)) is not None:
        moments = (None if np.isnan(t) else datetime.fromtimestamp(t, UTC) for t in times)
        return np.array([clock.time_of(moment) if moment else None for moment in moments], float)
    if not own.dated and own.unit == ("seconds", 1):
        return times
    sorts = ("dates", "numbers") if own.dated else ("numbers", "dates")
    raise InputError(
        f"Its times are {sorts[0]}, such as {own.show(own.span[0])}, but the log's are {sorts[1]}, "
        f"such as {clock.show(clock.span[0])}. Write both in the same way."
    )
