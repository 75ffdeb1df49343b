"""The dashboard's charts, for a notebook. Plotly is loaded only when one is asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kboost.model.errors import InputError
from kboost.text.names import listed

if TYPE_CHECKING:
    import plotly.graph_objects as go


def plot(result: object, chart: str | None = None) -> go.Figure:
    """The plotly figure that the dashboard shows for a result or a network.

    Args:
        result: a network, or what any of kboost's calls returns.
        chart: which of its charts, by default the first. A boosted set has "boosts", "rounds"
            and "groups"; a plan has "budget", "rounds" and "groups"; and a network has "degrees"
            and "probabilities". On a fitted network, the first two also have "days". A track
            has a chart for "Everyone" and for each group. Other results have one chart each.

    Returns:
        A `plotly.graph_objects.Figure`, which a notebook shows and you can restyle or save.

    >>> import kboost
    >>> result = kboost.boost(kboost.read_network("figure-1"), ["s"], 2)
    >>> kboost.plot(result).data[0].y.round(2).tolist()
    [0.0, 0.22, 0.26]
    """
    from kboost.figures.notebook.charts import charts_of

    charts = charts_of(result)
    chart = next(iter(charts)) if chart is None else chart
    if not isinstance(chart, str) or chart not in charts:
        names = listed([repr(name) for name in charts], last=" or ")
        raise InputError(f"A {type(result).__name__} has no chart {chart!r}. Ask for {names}.")
    if isinstance(make := charts[chart], str):
        raise InputError(f"There is no chart {chart!r} of this result. {make}")
    return make()
