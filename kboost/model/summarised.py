"""How a network or a result shows itself in a notebook."""

from collections.abc import Callable
from typing import ClassVar


class Summarised:
    """Gives a class an HTML summary. The exports supply it, so the model needs no figures."""

    _summarise: ClassVar[Callable[[object], str] | None] = None

    def _repr_html_(self) -> str | None:
        return Summarised._summarise(self) if Summarised._summarise else None
