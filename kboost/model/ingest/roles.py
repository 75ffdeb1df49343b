"""The kinds of table that kboost reads, and the roles that their columns can be given."""

import shlex
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from kboost.model.errors import InputError

Columns: TypeAlias = Mapping[str, str | int | bool | None]
"""For each role, a column's name, its position from 0, or None. Two keys are no roles: "header"
says whether there is one, and for edges, "missing" gives the texts that stand for nobody."""


class Role(NamedTuple):
    title: str
    meaning: str


class TableKind(NamedTuple):
    name: str
    flag: str  # names a column on the command line
    keyword: str  # names columns in Python
    roles: Mapping[str, Role]

    def flags(self, columns: Mapping[str, str | bool | None]) -> str:
        """These choices as they can be pasted into a shell."""
        words = {True: "yes", False: "no", None: ""}
        names = {role: n if isinstance(n, str) else words[n] for role, n in columns.items()}
        return " ".join(f"{self.flag} {role}={_quoted(name)}" for role, name in names.items())

    def parse(self, pairs: Iterable[str] | None) -> dict[str, str | bool | None] | None:
        """The choices that the flag's ROLE=NAME pairs make, or None without any."""
        columns: dict[str, str | bool | None] = {}
        for pair in pairs or ():
            role, equals, name = pair.partition("=")
            if not equals or (role == "header" and name not in ("yes", "no")):
                raise InputError(
                    f"{self.flag} takes ROLE=NAME, header=yes or header=no, not {pair!r}."
                )
            columns[role] = name == "yes" if role == "header" else name or None
        return columns or None


def _quoted(name: str) -> str:
    if not name or name.isidentifier():
        return name
    # Double quotes work in every shell, unless the name holds a sign that a shell expands.
    return shlex.quote(name) if set(name) & set('"$`!\\') else f'"{name}"'


GROUP = Role("Ids within", "A school or a village, if the ids start again in each.")
EDGES = TableKind(
    "edges",
    "--column",
    "columns",
    {
        "source": Role("From", "The person who convinces."),
        "target": Role("To", "The person who is convinced."),
        "p": Role("Probability", "The chance, from 0 to 1, that the edge passes the campaign on."),
        "p_boosted": Role(
            "With a boost", "That chance with a boost. Without this column, β sets it."
        ),
        "weight": Role("Weight", "The strength of a tie, such as a number of messages."),
        "direction": Role("Direction", "Says for each edge whether it is directed or undirected."),
        "group": GROUP,
    },
)
PEOPLE = TableKind(
    "people",
    "--node-column",
    "node_columns",
    {
        "id": Role("Id", "The person, as the edges call them."),
        "name": Role("Name", "What to call the person in lists and pictures."),
        "group": GROUP,
    },
)
LOG = TableKind(
    "log",
    "--log-column",
    "columns",
    {
        "user": Role("Who", "The person who bought."),
        "item": Role("What", "The product or launch. Without it, all rows are of one launch."),
        "time": Role("When", "A date or a number. It is empty for someone who never bought."),
        "group": GROUP,
    },
)
OFFERS = TableKind(
    "offers",
    "--offer-column",
    "offer_columns",
    {
        "user": Role("Who", "The person who got the offer."),
        "item": Role("What", "The product or launch, as the log calls it."),
        "offer": Role("Offer", "Says seed, or else boost or coupon."),
        "time": Role("When", "When the offer was made. Without it, at the launch."),
        "group": GROUP,
    },
)
PRICES = TableKind(
    "prices",
    "--price-column",
    "columns",
    {
        "id": Role("Who", "The person, by name or id."),
        "amount": Role("Amount", "The price, value or other number of that person."),
        "group": GROUP,
    },
)
KINDS = {kind.name: kind for kind in (EDGES, PEOPLE, LOG, OFFERS, PRICES)}
