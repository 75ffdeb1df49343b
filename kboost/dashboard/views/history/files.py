"""The history's files, and the choices on how to read them."""

from collections.abc import Callable
from functools import partial
from typing import IO

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.history import fitting
from kboost.dashboard.views.history.fitting import HistoryState, latest_recipe, revise
from kboost.dashboard.widgets.columns import Chosen, show_columns
from kboost.dashboard.widgets.controls import mirror, page_setting, side_by_side, upload_box
from kboost.dashboard.widgets.text import plain
from kboost.io.actions.log import preview_log
from kboost.io.actions.offers import preview_offers
from kboost.io.nodes.finder import LabelFinder
from kboost.io.recipe import Upload
from kboost.io.tables.columns import TablePreview
from kboost.model.ingest.roles import LOG, OFFERS
from kboost.model.network import Network
from kboost.model.settings import Settings
from kboost.text.amounts import count


def ignored_controls(settings: Settings) -> list[str]:
    """The sidebar's seeds serve the fit to one total, and a tracked plan that keeps them."""
    tracks_seeds = settings.budget is not None and settings.keep_seeds
    return ["k"] if latest_recipe().log is None or tracks_seeds else ["k", "seeds"]


def show_invitation(scenario: OpenScenario) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**{plain(scenario.title)}** has no fit yet, so its answers are what-ifs. Bring a log "
            "of who bought when, or see the whole page on a made-up company.",
            width="stretch",
        )
        st.button("Try a generated history", type="primary", on_click=fitting.fit_the_sample)


def show_uploads(scenario: OpenScenario) -> None:
    recipe = latest_recipe()
    with st.container():
        if scenario.network.fitted is not None:
            st.subheader("The history", anchor=False)
    left, right = side_by_side("history-files")
    with left:
        upload_box(
            "Purchases: who bought what, and when",
            partial(_use, "log", "log_columns"),
            key="history-log",
            help="A table of people works too, with a date that is empty for those who never "
            "bought. The ties and the people's traits come from the Network page.",
        )
        if recipe.log is not None:
            st.markdown(f"In use: {plain(recipe.log.name)}")
    with right:
        upload_box(
            "Offers, if you have them: who was seeded, and who got a coupon",
            partial(_use, "offers", "offer_columns"),
            key="history-offers",
            help="Columns: user, item, offer (seed or coupon), and perhaps a time. They show how "
            "strong a coupon is, and how many seeds take part.",
        )
        if recipe.offers is not None:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"In use: {plain(recipe.offers.name)}", width="content")
                st.button(
                    ":primary[Remove]",
                    key="no-offers",
                    type="tertiary",
                    on_click=_use,
                    args=("offers", "offer_columns", None),
                )
    is_fitted = scenario.network.fitted is not None
    with st.container(horizontal=True):
        if recipe.log is not None and not fitting.is_fitting():
            st.button(
                "Fit again" if is_fitted else "Fit a model",
                key="fit-again",
                help="For example after the network or its node table has changed.",
                on_click=revise,
            )
        if is_fitted:
            st.button("Go back to assumed probabilities", on_click=fitting.forget_the_fit)


def show_choices(scenario: OpenScenario) -> None:
    """The columns, the traits and the end of observation. They open by themselves after a fault."""
    recipe, network = latest_recipe(), scenario.network
    if recipe.log is None and recipe.offers is None:
        return
    failed = state.workspace().message is not None
    with st.expander("Columns, traits and the end of observation", expanded=failed):
        tables = (
            (LOG, recipe.log, "log_columns", preview_log),
            (OFFERS, recipe.offers, "offer_columns", preview_offers),
        )
        for kind, upload, field, preview in tables:
            if upload is not None:
                show_columns(
                    kind,
                    upload,
                    dict(getattr(recipe, field)),
                    partial(_preview, preview, network),
                    partial(_choose_columns, field),
                    key=f"history-{kind.name}-column",
                    depends_on=(network.name, network.n),
                )
        _show_traits_and_end(scenario)


def show_total(scenario: OpenScenario) -> None:
    """The fit for someone who knows only a past campaign's seeds and its total."""
    if latest_recipe().log is not None:
        return
    kept, seeds = state.for_network(HistoryState), scenario.settings.seeds
    with st.expander("No log? Start from one past total"):
        st.markdown(
            "Put that campaign's seeds in the sidebar, and say how many it reached. kboost then "
            "finds the scale of the probabilities at which that total comes out."
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            label = f"People reached, with the {count(len(seeds), 'seed')}"
            page_setting(st.number_input, label, kept, "reached", min_value=1, step=1, width=260)
            st.button(
                "Find the scale",
                disabled=not seeds,
                on_click=lambda: _fit_to_total(kept),
            )


def _fit_to_total(kept: HistoryState) -> None:
    if kept.reached is None:
        state.refuse("Say how many people that campaign reached.")
    else:
        fitting.fit_to_total(kept.reached)


def _show_traits_and_end(scenario: OpenScenario) -> None:
    recipe, network = latest_recipe(), scenario.network
    taken = [trait.name for trait in network.fitted.traits] if network.fitted else []
    attributes = [name for name in network.attributes if name != "id"]
    shown = taken if recipe.traits is None else recipe.traits
    left, right = side_by_side("history-choices")
    with left:
        mirror(
            st.multiselect,
            "Traits that may matter",
            [name for name in shown if name in attributes],
            lambda traits: revise(traits=tuple(traits)),
            key="history-traits",
            options=attributes,
            placeholder="All that make sense" if recipe.traits is None and attributes else "None",
            help="Columns of the node table, which you add on the Network page.",
        )
    with right:
        mirror(
            st.text_input,
            "Observation ended on",
            recipe.until,
            lambda text: revise(until=text),
            key="history-until",
            placeholder="The log’s last time",
        )


def _use(file_field: str, columns_field: str, upload: Upload | None) -> None:
    """A newer file keeps the choice of columns only if it has the same name."""
    earlier = getattr(latest_recipe(), file_field)
    is_newer = upload is not None and earlier is not None and earlier.name == upload.name
    revise(**{file_field: upload}, **({} if is_newer else {columns_field: ()}))


def _choose_columns(field: str, columns: Chosen) -> None:
    revise(**{field: tuple(columns.items())})


def _preview(
    preview: Callable[..., TablePreview | None], network: Network, file: IO[bytes], columns: Chosen
) -> TablePreview | None:
    return preview(file, LabelFinder(network), columns)
