"""The dashboard's picture of a network, for a notebook or a page of its own."""

from dataclasses import dataclass, field
from html import escape

import numpy as np

from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.results import CampaignResult, SeedResult
from kboost.studies.budget.results import BudgetResult
from kboost.studies.sandwich.study import SandwichResult

HEIGHT = 480


@dataclass(frozen=True)
class Picture:
    """What `draw` returns. A notebook shows it, and `html` is a whole page to save."""

    caption: str  # what the picture leaves out, if anything
    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        # A frame keeps the picture's styles and scripts apart from the notebook's.
        return (
            f'<iframe title="The network" sandbox="allow-scripts" width="100%" height="{HEIGHT}" '
            f'style="border: 0" srcdoc="{escape(self.html)}"></iframe>'
            + f"<p>{escape(self.caption)}</p>"
            * bool(self.caption)
        )


def draw(
    network: Network,
    result: CampaignResult | SeedResult | BudgetResult | SandwichResult | None = None,
) -> Picture:
    """Draw a network as the dashboard does, with tooltips, zoom and a legend.

    Of a network with more than 400 nodes, it draws the part that matters most and says so.

    Args:
        network: as from `read_network`.
        result: whose seeds and boosts to mark. For a boosted set or a plan, everyone else is
            shaded by their gain. Without a result, nodes are sized by their number of edges.

    Returns:
        A picture that a notebook shows. Its `html` is a whole page, which works offline.

    >>> import kboost
    >>> network = kboost.read_network("figure-1")
    >>> kboost.draw(network, kboost.boost(network, ["s"], 1)).html[:15]
    '<!doctype html>'
    """
    from kboost.figures.network import network_drawings as drawings
    from kboost.figures.network.excerpt import Atlas
    from kboost.figures.network.viewer import viewer_page

    _check(network, result)
    if isinstance(result, SandwichResult):
        result = result.solution
    seeds, boosted = getattr(result, "seeds", ()), getattr(result, "boosted", ())
    if isinstance(result, CampaignResult):
        excerpt, who = Atlas(network).around_result(result), drawings.AROUND_RESULT
        in_place = set(result._settings.already_boosted)
        drawing = drawings.draw_roles(
            excerpt, seeds=set(seeds), boosted=set(boosted), already=in_place
        )
        drawing = drawings.with_chances(drawing, excerpt, result, by="gain")
    else:
        excerpt, who = Atlas(network).around_seeds(seeds), drawings.AROUND_SEEDS
        drawing = drawings.draw_roles(excerpt, seeds=set(seeds), boosted=set(boosted))
        edges = np.diff(network.indptr), np.bincount(network.targets, minlength=network.n)
        drawing = drawings.sized_by_degree(drawing, *(each[excerpt.nodes] for each in edges))
    alt = "The network, with any seeds as squares and any people to boost as diamonds"
    return Picture(drawings.left_out_sentence(drawing, excerpt, who), viewer_page(drawing, alt))


def _check(network: object, result: object) -> None:
    if not isinstance(network, Network):
        raise InputError(
            "draw takes a network first, as from kboost.read_network, and then a result. "
            f"Its first argument is of the type {type(network).__name__}."
        )
    if result is None:
        return
    if not isinstance(result, CampaignResult | SeedResult | BudgetResult | SandwichResult):
        raise InputError(
            f"draw cannot mark a {type(result).__name__}. It takes a result with one set of seeds "
            "and boosts, as from boost, evaluate, plan or select_seeds."
        )
    labels = getattr(getattr(result, "solution", result), "labels", network.labels)
    if labels != network.labels:
        raise InputError(
            f"This result is for another network than {network.name}: their nodes, or the order "
            "of their nodes, differ. Draw it with the network that it was computed on."
        )
