"""Which columns of a log, or of a table of offers, say who, what and when."""

import re
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import pyarrow.compute as pc

from kboost.io.actions.dates import is_date
from kboost.io.actions.times import is_never
from kboost.io.nodes.finder import LabelFinder
from kboost.io.tables.arrow import encoded
from kboost.io.tables.columns import Roles, chosen_roles, given_roles, join_group
from kboost.io.tables.names import names_id, names_trait
from kboost.io.tables.table import HEAD_ROWS, Row, Table
from kboost.io.tables.values import DATE, FLAG, FRACTION, TEXT, common_sort
from kboost.model.ingest.doubts import Doubt, column_doubt
from kboost.model.ingest.meaning import SMALLEST_TIMESTAMP
from kboost.model.ingest.roles import Columns, TableKind
from kboost.model.ingest.vocabulary import is_number, key, measure_role, number, words_of

SAMPLE_ROWS = 5000
DATES_TRIED = 10
FEW_VALUES = 5  # so few small numbers are ids of any network by chance

# These match names as `key` spells them.
_TAIL = r"s?(id|uuid|no|nr|num|number|nummer|code|key|name|title|e?mail|handle)?"
_USER = re.compile(
    r"(user|node|person|actor|account|cust(omer)?|client|member|voter|who|author|buyer|adopter|"
    rf"respondent|recipient|subscriber|household|kunden?|nutzer|cliente|usuario){_TAIL}"
)
_ITEM = re.compile(
    r"((line)?item|product|sku|stock(?=code)|asin|article|launch|campaign|innovation|story|topic|"
    r"cascade|post(?!code)|url|hashtag|movie|content|what|artikel|produkt|produit|producto|"
    rf"produto|prodotto){_TAIL}(bought|purchased|adopted)?"
)
_WEAKER_ITEM = re.compile(rf"action{_TAIL}")
_ORDER = re.compile(r"order|invoice|transaction|receipt|basket|session|bestell|rechnung")
_AMOUNT = re.compile(r"qty|quantity|units|price|cost|amount|total|discount|menge|preis")
_TIME = re.compile(
    r".*ed(at|on)|.*(datum|zeit(punkt)?|date|timestamp)|toa|(period|month|week|round|step|wave|"
    r"tick)(of)?(adopt.*|purchase.*|bought)?|(adopt|purchase).*(period|month|week|round)"
)
_BUYING = re.compile(
    r"purchas|bought|buy|order|adopt|invoice|sale|sold|conver[ts]|paid|kauf|bestell|compra|achat|"
    r"^toa$|offer|sent"
)
_OTHER_EVENT = re.compile(
    r"birth|born|dob|geburt|signe?d?up|regist|join|since|ship|deliver|updat|modif|last|expir|"
    r"cancel|refund|return|export|interview|survey"
)


class _Column:
    """What a column holds, judged from a sample."""

    def __init__(self, table: Table, position: int, find: LabelFinder) -> None:
        self.position, self.name, self.find = position, table.names[position], find
        self.key = key(self.name)
        self.cells = table.texts(position, SAMPLE_ROWS).to_pylist()
        given = (cell for cell in self.cells if not is_never(cell))
        self.values = list(dict.fromkeys(given))
        if not self.values and len(table) > SAMPLE_ROWS:  # those who never bought may come first
            later = encoded(table.texts(position))[0][:SAMPLE_ROWS].to_pylist()
            self.values = [cell for cell in later if not is_never(cell)]

    @cached_property
    def known(self) -> int:
        """How many of its different values are people of the network."""
        return sum(self.find(value) is not None for value in self.values)

    @property
    def known_share(self) -> float:
        return self.known / max(1, len(self.values))

    @cached_property
    def sort(self) -> str:
        tried = self.values[:DATES_TRIED]
        if sum(map(is_date, tried)) > len(tried) / 2 and not self.known:
            return DATE
        return common_sort(self.values[:HEAD_ROWS])

    @property
    def names_time(self) -> bool:
        return measure_role(self.name) == "time" or bool(_TIME.fullmatch(self.key))

    @property
    def names_amount(self) -> bool:
        return bool(measure_role(self.name) or _AMOUNT.search(self.key))

    @property
    def counts_rows(self) -> bool:
        numbers = [number(cell) for cell in self.cells[:HEAD_ROWS]]
        return len(numbers) > 2 and all(b == a + 1 for a, b in pairwise(numbers))


def header_test(find: LabelFinder) -> Callable[[Row, list[Row]], bool]:
    def is_time(cell: str) -> bool:
        return is_number(cell) or is_date(cell)

    def is_header(row: Row, below: list[Row]) -> bool:
        cells = row.filled
        if len(cells) < 2 or any(map(is_time, cells)):
            return False
        named = any(_USER.fullmatch(key(cell)) and not find(cell) for cell in cells)
        if not below or len(cells) < len(below[0].filled) - 1:
            return named and not below
        if named and any(key(cell) in ("time", "date", "offer") for cell in cells):
            return True
        above_data = any(is_time(cell) or find(cell) for cell in below[0].filled)
        return above_data and (named or not any(map(find, cells)))

    return is_header


def action_roles(
    table: Table, kind: TableKind, columns: Columns, find: LabelFinder
) -> tuple[Roles, list[Doubt]]:
    """The user's choices, and guesses for the other roles. A role may stay without a column."""
    clock_column = _join_date_and_time(table, columns)
    chosen = chosen_roles(table, kind, columns)
    usual_group = find.network.columns.get("group")
    roles = given_roles(chosen) | join_group(table, chosen, "user", find, usual_group)
    doubts = []
    every = [_Column(table, position, find) for position in range(len(table.names))]
    free = [c for c in every if c.position not in (*roles.values(), clock_column)]
    free = [c for c in free if c.values or c.name]

    def take(role: str, best: _Column | None, rival: _Column | None) -> None:
        if best is not None:
            roles[role] = best.position
            free.remove(best)
        if rival is not None:
            other = table.title(rival.position)
            if best is None:
                reason = f"All rows were taken as one launch, but {other} could be the item."
            else:
                reason = f"The {role} was read from {table.title(best.position)}, but {other} "
                reason += "could hold it too."
            choice = {role: table.headings[rival.position]}
            doubts.append(column_doubt(reason, "it does", kind, **choice))

    is_required = "offer" not in kind.roles
    if "time" not in chosen:
        take("time", *_time_column([c for c in free if c.names_time or c.sort == DATE]))
    if "user" not in chosen | roles:
        take("user", *_user_column(free))
    if "time" not in chosen | roles and is_required:
        take("time", *_unnamed_time_column(free))
    if "item" not in chosen and "user" in roles:
        take("item", *_item_column(free, every[roles["user"]], table))
    return roles, doubts


Guess = tuple[_Column | None, _Column | None]
"""The column to take, and another one that deserves a warning."""


def _join_date_and_time(table: Table, columns: Columns) -> int | None:
    """Add a column of clock times to its column of dates, and return the former."""
    keys = [key(name) for name in table.names]
    for day, name in enumerate(keys):
        partner = name.replace("date", "time").replace("datum", "zeit")
        partners = (partner, f"uhr{partner}")
        clock = next((c for c, other in enumerate(keys) if other in partners), day)
        if clock == day or table.names[clock] in columns.values():
            continue
        days, clocks = ([cell for cell in table.sample(c) if cell] for c in (day, clock))
        if days and clocks and ":" not in days[0] and re.match(r"\d\d?:\d\d", clocks[0]):
            joined = pc.binary_join_element_wise(table.texts(day), table.texts(clock), " ")
            table.columns[day] = pc.utf8_trim_whitespace(joined)
            return clock
    return None


def _time_column(candidates: list[_Column]) -> Guess:
    """The time of buying, and not of a birth, a sign-up or a delivery."""

    def evidence(column: _Column) -> tuple[bool, ...]:
        return (
            column.sort not in (TEXT, FLAG),
            not _OTHER_EVENT.search(column.key),
            bool(_BUYING.search(column.key)) or column.key in ("time", "date", "timestamp"),
            column.sort == DATE,
            any(map(is_never, column.cells)),
        )

    ranked = sorted(candidates, key=evidence, reverse=True)
    if len(ranked) < 2:
        return next(iter(ranked), None), None
    best, second = ranked[:2]
    is_close = evidence(best)[:4] == evidence(second)[:4] and best.cells != second.cells
    is_settled_by_gaps = evidence(best)[4] and not evidence(second)[4]
    return best, second if is_close and not is_settled_by_gaps else None


def _unnamed_time_column(free: list[_Column]) -> Guess:
    """Numbers that are large or have gaps, or else the last ones."""

    def evidence(column: _Column) -> tuple[bool, ...]:
        return (
            number(column.values[0]) >= SMALLEST_TIMESTAMP and not names_id(column.name or "x"),
            bool(_BUYING.search(column.key)),
            not column.names_amount and not names_trait(column.name),
            any(map(is_never, column.cells)),
        )

    numeric = [c for c in free if c.values and is_number(c.values[0])]
    numeric = [c for c in numeric if not _ITEM.fullmatch(c.key)]
    numeric = [c for c in numeric if not c.name or not names_id(c.name)]
    ranked = sorted(numeric, key=lambda c: (evidence(c), c.position), reverse=True)
    if len(ranked) < 2:
        return next(iter(ranked), None), None
    best, second = ranked[:2]
    return best, second if best.name and evidence(best) == evidence(second) else None


def _user_column(free: list[_Column]) -> Guess:
    """Small numbers are in any network, so a name counts for more than they do."""
    has_header = any(column.name for column in free)

    def is_named(column: _Column) -> bool:
        return any(_USER.fullmatch(word) for word in (column.key, *words_of(column.name)[:1]))

    def evidence(column: _Column) -> tuple[float, ...]:
        names_other = _ITEM.fullmatch(column.key) or _ORDER.search(column.key)
        is_other = column.names_amount or bool(names_other)
        is_other = is_other or (has_header and not column.name and column.counts_rows)
        return (
            bool(_USER.fullmatch(column.key)) and column.known > 0,
            is_named(column) and column.known_share > 0.5 and not is_other,
            not is_other and column.known > 0,
            column.known_share > 0.5,
            is_named(column),
            column.key in ("id", "name"),
            column.known if has_header else 0,
        )

    ranked = sorted(free, key=evidence, reverse=True)
    if not ranked or is_named(best := ranked[0]) or not has_header:
        return next(iter(ranked), None), None
    rivals = [
        column
        for column in ranked[1:]
        if evidence(column)[:4] == evidence(best)[:4]
        and column.known_share > 0.9
        and column.known > best.known / 2
        and (column.known > FEW_VALUES or best.key != "id")
        and not column.names_time
        and not names_trait(column.name)
        and [*map(column.find, column.cells)] != [*map(best.find, best.cells)]
    ]
    return best, next(iter(rivals), None)


def _item_column(free: list[_Column], user: _Column, table: Table) -> Guess:
    """A column that is named as one, or else one whose values people share and have several of."""
    for pattern in (_ITEM, _WEAKER_ITEM):
        if named := [column for column in free if pattern.fullmatch(column.key)]:
            best = named[0]
            others = [c for c in named[1:] if c.values and not _goes_with(best, c)]
            return best, next(iter(others), None)
    if not table.has_header and len(free) == 1:
        return free[0], None
    possible = [column for column in free if _could_be_items(column, user)]
    likely = [column for column in possible if not names_trait(column.name)]
    if likely and len(free) == 1:
        return likely[0], None
    return None, next(iter(likely or possible), None)


def _goes_with(one: _Column, other: _Column) -> bool:
    """Whether each value of `one` always has the same value of `other` beside it."""
    pairs = {pair for pair in zip(one.cells, other.cells, strict=True) if all(pair)}
    return len(pairs) == len({first for first, _ in pairs})


def _could_be_items(column: _Column, user: _Column) -> bool:
    if column.sort in (DATE, FLAG, FRACTION) or column.names_amount or _ORDER.search(column.key):
        return False
    buyers = {pair for pair in zip(column.cells, user.cells, strict=True) if all(pair)}
    is_shared = len(buyers) > len(column.values)
    return is_shared and not _goes_with(user, column)
