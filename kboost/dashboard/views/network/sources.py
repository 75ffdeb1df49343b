"""Where a network comes from: a file, pasted text, a sample or a generator."""

import streamlit as st

from kboost.dashboard.session import loading, state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Change
from kboost.dashboard.widgets import downloads
from kboost.dashboard.widgets.controls import mirror, upload_box
from kboost.dashboard.widgets.reading_warnings import request_with_waiting_nodes
from kboost.dashboard.widgets.text import plain
from kboost.io.generate import KINDS, generate_network
from kboost.io.recipe import Upload
from kboost.io.samples import SAMPLES
from kboost.model.limits import NODES


def show_upload() -> None:
    upload_box(
        "A list of who can convince whom: CSV, Excel, GraphML and more",
        _read,
        key="network-file",
        help="The simplest file has two columns, from and to, and perhaps a third with "
        "probabilities. GEXF, GML, Pajek and JSON are read too. The format is recognised by "
        "content, also inside gz, bz2 or zip.",
    )
    st.caption("Include people who have not bought, as contacts, calls or messages do.")
    with st.expander("Or paste it", type="compact"), st.form("paste", border=False):
        st.text_area("Edges", placeholder="source,target,p\nAnn,Bo,0.2\nBo,Cy,0.1", key="pasted")
        st.form_submit_button(
            "Read this text",
            on_click=lambda: _read(Upload("", st.session_state["pasted"].encode())),
        )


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
