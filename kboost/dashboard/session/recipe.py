"""How a network was made from its source, so that each choice can be revised or taken back."""

import io
import warnings
from dataclasses import dataclass, field
from typing import Any

from kboost.io.read import read_network
from kboost.io.tables.columns import TablePreview
from kboost.model.errors import InputWarning
from kboost.model.network import Network

# The page shows them. The server's log is no place for what a visitor's file holds.
warnings.filterwarnings("ignore", category=InputWarning, module=__name__)


@dataclass(frozen=True, eq=False)
class Upload:
    """What a visitor sent. It is only ever content, never a path on the server."""

    name: str
    data: bytes = field(repr=False)
    previews: dict[object, TablePreview | None] = field(default_factory=dict, repr=False)

    def open(self) -> io.BytesIO:
        file = io.BytesIO(self.data)
        file.name = self.name
        return file


@dataclass(frozen=True, eq=False)
class Recipe:
    source: Upload | Network
    sample: str | None = None  # the sample that `source` is
    columns: tuple[tuple[str, str | bool | None], ...] = ()
    directed: bool | None = None
    reverse: bool = False
    largest_component: bool = False
    probability: str | float | None = None
    node_table: Upload | None = None
    log: Upload | None = None
    window: str = ""

    def read_options(self) -> dict[str, Any]:
        """Those options of `read_network` that were chosen, without the node table."""
        chosen = {
            "columns": dict(self.columns) or None,
            "directed": self.directed,
            "reverse": self.reverse or None,
            "largest_component": self.largest_component or None,
            "probability": self.probability,
        }
        return {name: value for name, value in chosen.items() if value is not None}

    @property
    def needs_more_files(self) -> bool:
        return self.node_table is not None or self.log is not None

    def build(self) -> Network:
        source = self.source.open() if isinstance(self.source, Upload) else self.source
        nodes = self.node_table.open() if self.node_table else None
        network = read_network(source, nodes=nodes, **self.read_options())
        if self.log is None:
            return network
        from kboost.io.actions.learn import learn_probabilities

        return learn_probabilities(network, self.log.open(), window=self.window.strip() or None)
