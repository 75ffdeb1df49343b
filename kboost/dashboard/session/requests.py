"""Asking for another network, or for another reading of the current one."""

from functools import partial

from kboost.dashboard.session import loading, state
from kboost.dashboard.session.workspace import Change
from kboost.io.recipe import Recipe


def request_network(recipe: Recipe) -> None:
    """Make the network in the background. Until that succeeds, the current one stays.

    This is also the way to put a fitted model in place. Give it the current recipe with `fitted`,
    `log` and `offers` set and no `probability`, and every later revision carries the model over.
    """
    me = state.workspace()
    current, kept = me.scenario, list(me.own.values())
    state.request(
        Change(
            f"Reading {recipe.source.name or 'the pasted text'}",
            lambda job: loading.build_scenario(recipe, current, kept),
            basis=current,
            repeat=partial(request_network, recipe),
        )
    )
    state.workspace().attempt = recipe
