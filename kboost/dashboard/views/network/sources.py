"""Where a network comes from: a file, pasted text, a sample or a generator."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from kboost.dashboard.session import loading, state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.requests import request_network
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Change
from kboost.dashboard.widgets import downloads
from kboost.dashboard.widgets.controls import mirror, upload_box
from kboost.dashboard.widgets.reading_warnings import request_with_waiting_nodes
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain
from kboost.io.generate import KINDS, generate_network
from kboost.io.read import preview_table
from kboost.io.recipe import Recipe, Upload
from kboost.io.samples import SAMPLES
from kboost.io.tables.columns import TablePreview
from kboost.model.errors import InputError
from kboost.model.limits import NODES

ROLES = {
    "source": ("From", "The person who convinces."),
    "target": ("To", "The person who is convinced."),
    "p": ("Probability", "The chance, from 0 to 1, that the edge passes the campaign on."),
    "p_boosted": ("With a boost", "That chance with a boost. Without this column, β sets it."),
    "weight": ("Weight", "The strength of a tie, such as a number of messages."),
    "direction": ("Direction", "Says for each edge whether it is directed or undirected."),
}
NO_COLUMN = -1
PREVIEW_ROWS = 3


def show_upload(scenario: OpenScenario) -> None:
    upload_box(
        "A list of who can convince whom: CSV, Excel, GraphML and more",
        _read,
        key="network-file",
        help="The simplest file has two columns, from and to, and perhaps a third with "
        "probabilities. GEXF, GML, Pajek and JSON are read too. The format is recognised by "
        "content, also inside gz, bz2 or zip.",
    )
    with st.expander("Or paste it", type="compact"), st.form("paste", border=False):
        st.text_area("Edges", placeholder="source,target,p\nAnn,Bo,0.2\nBo,Cy,0.1", key="pasted")
        st.form_submit_button(
            "Read this text",
            on_click=lambda: _read(Upload("", st.session_state["pasted"].encode())),
        )
    recipe = state.workspace().attempt or loading.recipe_of(scenario)
    if isinstance(recipe.source, Upload):
        _show_columns(recipe, recipe.source, scenario)


def show_samples(scenario: OpenScenario) -> None:
    mirror(
        st.radio,
        "Sample",
        scenario.sample,
        lambda name: state.workspace().open_sample(name),
        key="sample",
        options=list(SAMPLES),
        format_func=lambda name: plain(SAMPLES[name].title),
        captions=[plain(sample.shows) for sample in SAMPLES.values()],
        label_visibility="collapsed",
    )


def show_generator() -> None:
    def generate() -> None:
        kind, nodes, degree, seed = (
            st.session_state[f"generate-{name}"] for name in ("kind", "nodes", "degree", "seed")
        )
        state.request(
            Change(
                "Generating the network",
                lambda job: OpenScenario.starting_on(
                    generate_network(kind, nodes, degree=degree, random_seed=seed)
                ),
            )
        )

    with st.form("generate", border=False):
        with st.container(horizontal=True):
            st.selectbox(
                "Kind",
                KINDS,
                format_func=lambda kind: kind.replace("-", " ", kind != "scale-free").capitalize(),
                key="generate-kind",
                help="Scale-free networks have hubs, as most social networks do.",
            )
            st.number_input("People", 2, NODES, 1000, 100, key="generate-nodes")
            st.number_input(
                "Friends each",
                2,
                1000,
                6,
                2,
                key="generate-degree",
                help="On average. It does not apply to trees, stars and paths.",
            )
            st.number_input("Draw number", 0, None, 0, key="generate-seed", help="The random seed.")
        st.form_submit_button("Generate network", type="primary", on_click=generate)


def _read(upload: Upload) -> None:
    if loading.is_saved_scenario(upload):
        downloads.open_saved(upload)
    else:
        request_with_waiting_nodes(upload)


def _show_columns(recipe: Recipe, upload: Upload, scenario: OpenScenario) -> None:
    """The table's first rows and the role of each column, also when reading it failed."""
    chosen = dict(recipe.columns)
    header = {"header": chosen.pop("header")} if "header" in chosen else {}
    with st.container():
        preview = _preview(upload, header)
    if preview is None:
        return
    roles = preview.roles | chosen

    def use(columns: dict[str, str | bool | None]) -> None:
        current = loading.recipe_of(scenario)
        base = current if current.source is upload else recipe
        request_network(replace(base, columns=tuple(columns.items())))

    def assign(role: str, position: int) -> None:
        column = None if position == NO_COLUMN else preview.columns[position]
        swapped = {other: roles[role] for other in roles if column and roles[other] == column}
        use(header | roles | swapped | {role: column})

    st.markdown(
        f"**The columns of {plain(upload.name or 'the pasted text')}.** Correct any wrong guess."
    )
    with st.container(horizontal=True, gap="xsmall"):
        for role, (label, hint) in ROLES.items():
            column = roles.get(role)
            mirror(
                st.selectbox,
                label,
                preview.columns.index(column) if column in preview.columns else NO_COLUMN,
                partial(assign, role),
                key=f"column-{role}",
                options=range(NO_COLUMN, len(preview.columns)),
                format_func=lambda at: "(none)" if at == NO_COLUMN else preview.columns[at],
                help=hint,
                width=140,
            )
    mirror(
        st.checkbox,
        "The first row names the columns",
        preview.header,
        lambda present: use({"header": present}),
        key="header",
    )
    rows = pd.DataFrame(preview.rows, columns=list(preview.columns))
    show_table(rows.head(PREVIEW_ROWS), key="first-rows", alt="The first rows of the table")


def _preview(upload: Upload, header: dict[str, str | bool | None]) -> TablePreview | None:
    """It is kept with the upload, since the jobs' cache is emptied at each new reading."""
    key = header.get("header")

    def look(job: Job) -> None:
        try:
            upload.previews[key] = preview_table(upload.open(), columns=header)
        except InputError:
            upload.previews[key] = None  # reading the network reports the same fault

    if key not in upload.previews:
        run_job("preview", (upload, key), look, label="Looking at the table", keep_stale=False)
    return upload.previews.get(key)
