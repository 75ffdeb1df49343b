"""Rules that choose people by a node attribute, such as `consent=yes`."""

import csv
import re
from dataclasses import dataclass

import numpy as np

from kboost.model.arrays import Ints
from kboost.model.attributes import attribute_cells, attributes_sentence, find_attribute
from kboost.model.errors import InputError
from kboost.model.ingest.vocabulary import folded
from kboost.model.network import Network
from kboost.text.names import listed

ENTRIES_SHOWN = 12


@dataclass(frozen=True)
class Rule:
    """Those whose attribute is one of the entries, whatever its case and outer spaces."""

    attribute: str
    entries: tuple[str, ...]
    negated: bool = False  # all others instead

    def __str__(self) -> str:
        entries = [_quoted(entry) for entry in self.entries]
        return f"{self.attribute}{'!=' if self.negated else '='}{','.join(entries)}"

    def nodes(self, network: Network) -> Ints:
        """Those who meet the rule today. It is an error if the network lacks the attribute."""
        cells = attribute_cells(network, self.attribute)
        wanted = {_plain(entry) for entry in self.entries}
        meets = {cell: (_plain(cell) in wanted) != self.negated for cell in set(cells)}
        return np.flatnonzero([meets[cell] for cell in cells]).astype(np.int32)


def rule_in(text: str, network: Network) -> Rule | None:
    """The rule that a user typed, or None if the text has no "=" or is someone's name.

    >>> import kboost
    >>> network = kboost.read_network(b"a,b\\nb,c", nodes=b"id,region\\na,North\\nb,West\\nc,East")
    >>> rule = rule_in("Region != north, West", network)
    >>> str(rule), rule.nodes(network).tolist()
    ('region!=north,West', [2])
    """
    if "=" not in text or "\n" in text.strip() or network._find(text) is not None:
        return None
    for sign in re.finditer("!=|==?", text):  # an attribute's name may hold one too
        attribute = find_attribute(network, text[: sign.start()])
        if attribute is not None:
            entries = _entries_in(text[sign.end() :].strip(), attribute, network)
            return Rule(attribute, entries, negated=sign.group() == "!=")
    return None


def why_no_rule(text: str, network: Network) -> str:
    """A sentence for an unknown name that may have been meant as a rule, or else nothing."""
    attribute = re.split("!?=", text)[0].strip()
    if "=" not in text or not attribute:
        return ""
    if find_attribute(network, attribute) is not None:
        return "A rule cannot stand in a list of names."
    return f"As a rule, it needs a node attribute {attribute!r}. {attributes_sentence(network)}"


def _entries_in(text: str, attribute: str, network: Network) -> tuple[str, ...]:
    """An entry that nobody has is refused, since it is most likely mistyped."""
    cells = dict.fromkeys(network.attributes[attribute])
    known = {_plain(cell) for cell in cells}
    if not text or _plain(text) in known:
        return (text,)
    pieces = next(csv.reader([text], skipinitialspace=True))
    entries = [piece.removeprefix(f"{attribute}=").strip() for piece in pieces]
    for entry in entries:
        if _plain(entry) not in known:
            present = listed([repr(cell) for cell in cells], ENTRIES_SHOWN)
            raise InputError(f"Nobody's {attribute!r} is {entry!r}. Its entries are {present}.")
    return tuple(entries)


def _plain(cell: str) -> str:
    """A spreadsheet may turn 1 into 1.0 from one week to the next."""
    return re.sub(r"^(-?\d+)\.0+$", r"\1", folded(cell.strip()))


def _quoted(entry: str) -> str:
    return '"' + entry.replace('"', '""') + '"' if "," in entry or '"' in entry else entry
