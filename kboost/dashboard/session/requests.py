"""Asking for another network, or for another reading of the current one."""

from kboost.dashboard.session import loading, state
from kboost.dashboard.session.workspace import Change
from kboost.io.recipe import Recipe


def request_network(recipe: Recipe) -> None:
    """Make the network in the background. Until that succeeds, the current one stays."""
    current = state.current()
    label = f"Reading {recipe.source.name or 'the pasted text'}"
    state.request(Change(label, lambda job: loading.build_scenario(recipe, current)))
    state.workspace().attempt = recipe
