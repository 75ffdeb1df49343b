"""How a network was made from its files, so that each choice can be revised or taken back."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from kboost.io.source import Source, errors_of, raw_bytes, source_name
from kboost.model.fitted.parameters import FittedModel
from kboost.model.ingest.assemble import P_NOTE
from kboost.model.network import Network

ChosenColumns: TypeAlias = tuple[tuple[str, str | bool | None], ...]
UNSAVED = {"saved": False}  # marks a field that scenario files leave out


@dataclass(frozen=True, eq=False)
class Upload:
    """A file's name and content. The name is never looked up on the disk."""

    name: str
    data: bytes = field(repr=False)
    previews: dict[object, Any] = field(default_factory=dict, repr=False, metadata=UNSAVED)

    @classmethod
    def of(cls, source: Source) -> Upload:
        with errors_of(source):
            return cls(source_name(source), raw_bytes(source))

    @classmethod
    def of_rows(cls, name: str, rows: Iterable[Iterable[str]]) -> Upload:
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        return cls(name, text.getvalue().encode())

    def open(self) -> io.BytesIO:
        file = io.BytesIO(self.data)
        file.name = self.name
        return file


@dataclass(frozen=True, eq=False)
class Recipe:
    """`kboost.io.rebuild.build` makes the network from it."""

    source: Upload | Network
    sample: str | None = field(default=None, metadata=UNSAVED)  # the sample that `source` is
    name: str | None = None  # by default, the source's
    columns: ChosenColumns = ()
    directed: bool | None = None
    reverse: bool = False
    largest_component: bool = False
    probability: str | float | None = None
    random_seed: int = 0  # for the trivalency model
    node_table: Upload | None = None
    node_columns: ChosenColumns = ()
    earlier_tables: tuple[tuple[Upload, ChosenColumns], ...] = ()  # for what `node_table` lacks
    # Probabilities are learned from the log, unless a model was fitted to it and to the offers.
    log: Upload | None = None
    log_columns: ChosenColumns = ()
    window: str = ""
    offers: Upload | None = None
    offer_columns: ChosenColumns = ()
    traits: tuple[str, ...] | None = None  # as they were named for the fit, and likewise its end
    until: str = ""
    fitted: FittedModel | None = field(default=None, metadata=UNSAVED)  # the network has it too

    def read_options(self) -> dict[str, Any]:
        """Those options of `read_network` that were chosen, without the node table."""
        chosen = {
            "name": self.name,
            "columns": dict(self.columns) or None,
            "directed": self.directed,
            "reverse": self.reverse or None,
            "largest_component": self.largest_component or None,
            "probability": self.probability,
            "random_seed": self.random_seed or None,
            "node_columns": dict(self.node_columns) or None,
        }
        return {name: value for name, value in chosen.items() if value is not None}

    def with_node_table(self, table: Upload | None) -> Recipe:
        """With this table in place of all earlier ones, read as the last of them was."""
        columns = () if table is None else self.node_columns
        return replace(self, node_table=table, node_columns=columns, earlier_tables=())

    def with_probability(self, model: str | float | None) -> Recipe:
        """With probabilities from the data or from a model, and no longer from past purchases."""
        without_log = replace(self, log=None, log_columns=(), offers=None, offer_columns=())
        return replace(without_log, probability=model, fitted=None, traits=None, until="")

    def learning(self, log: Upload, window: str, columns: ChosenColumns = ()) -> Recipe:
        """With probabilities that are learned from a log, again at each revision."""
        return replace(
            self.with_probability(self.probability), log=log, window=window, log_columns=columns
        )

    @property
    def files(self) -> list[Upload]:
        earlier = (table for table, _ in self.earlier_tables)
        parts = (self.source, *earlier, self.node_table, self.log, self.offers)
        return [part for part in parts if isinstance(part, Upload)]

    @property
    def is_bare(self) -> bool:
        """Whether the network is its source, unchanged."""
        added = (self.node_table, self.log, self.fitted)
        return not self.read_options() and all(part is None for part in added)

    @property
    def learns(self) -> bool:
        return self.log is not None and self.fitted is None

    @property
    def lacks_its_log(self) -> bool:
        """Whether the probabilities were learned from a log that is not at hand.

        Scenario files held no log before format version 3.
        """
        if isinstance(self.source, Upload) or self.log or self.probability not in (None, "file"):
            return False
        return any(note.startswith(f"{P_NOTE}are learned") for note in self.source.notes)
