"""How a network or a result shows itself in a notebook."""

from importlib import import_module


class Summarised:
    """Gives a class the HTML summary that `figures/notebook/summaries.py` has for it."""

    def _repr_html_(self) -> str:
        # By name, since only a notebook calls this: the model itself needs nothing above it.
        return import_module("kboost.figures.notebook.summaries").summary_html(self)
