"""Choosing a network."""

from kboost.dashboard.frame import open_page
from kboost.dashboard.graph_view import graph_view
from kboost.figures.excerpt import Atlas
from kboost.figures.network_drawings import draw_roles

scenario = open_page("Which network does the campaign spread through?", needs_seeds=False)
excerpt = Atlas(scenario.network).around_seeds(scenario.settings.seeds)
drawing = draw_roles(excerpt, seeds=scenario.members("seeds"))
graph_view(drawing, key="network", alt="The network")
