"""The first rows of an uploaded table, with a box for each role that names its column."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import IO, TypeAlias

import pandas as pd
import streamlit as st

from kboost.dashboard.session.jobs import Job
from kboost.dashboard.widgets.controls import mirror
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain
from kboost.io.recipe import Upload
from kboost.io.tables.columns import TablePreview
from kboost.model.errors import InputError
from kboost.model.ingest.roles import TableKind

Chosen: TypeAlias = dict[str, str | bool | None]
Previewer: TypeAlias = Callable[[IO[bytes], Chosen], TablePreview | None]

NO_COLUMN = -1
ROWS_SHOWN = 3


def show_columns(
    kind: TableKind,
    upload: Upload,
    chosen: Mapping[str, str | bool | None],
    preview: Previewer,
    on_change: Callable[[Chosen], object],
    *,
    key: str,
    depends_on: Hashable = None,
) -> None:
    """Show which column plays each role, also when reading the table has failed.

        show_columns(
            LOG, upload, chosen, lambda file, columns: preview_log(file, find, columns),
            store_choices, key="log", depends_on=network.fingerprint,
        )

    `chosen` is what the user has named so far. `on_change` gets all the choices, ready for the
    reader's `columns`. `preview` runs in a job, once for each value of `depends_on`. Nothing is
    shown for a file that is no table.
    """
    header = {"header": chosen["header"]} if "header" in chosen else {}
    with st.container():
        table = _previewed(upload, partial(_look, upload, preview, header), key, header, depends_on)
    if table is None:
        return
    roles = {role: chosen.get(role, column) for role, column in table.roles.items()}
    # Several columns together are no column of the file, and only a target can be that.
    targets = [*table.columns, *table.together]
    names = list(dict.fromkeys([*targets, *(str(name) for name in roles.values() if name)]))

    def assign(role: str, position: int) -> None:
        column = None if position == NO_COLUMN else names[position]
        swapped = {other: roles[role] for other in roles if column and roles[other] == column}
        if (
            role == "target" and column and column in table.together
        ):  # its parts lose any other role
            swapped |= {other: None for other in roles if roles[other] in column.split(",")}
        shown = {other: name for other, name in roles.items() if name or other != "group"}
        on_change({**chosen, **shown, **swapped, role: column})  # a group may still be doubted

    st.markdown(
        f"**The columns of {plain(upload.name or 'the pasted text')}.** Correct any wrong guess."
    )
    with st.container(horizontal=True, gap="xsmall"):
        for role, (title, meaning) in kind.roles.items():
            offered = [
                at
                for at, name in enumerate(names)
                if role == "target" or name in (*table.columns, roles[role])
            ]
            mirror(
                st.selectbox,
                title,
                names.index(str(roles[role])) if roles[role] else NO_COLUMN,
                partial(assign, role),
                key=f"{key}-{role}",
                options=[NO_COLUMN, *offered],
                format_func=lambda at: "(none)" if at == NO_COLUMN else names[at],
                help=meaning,
                width=140,
            )
    mirror(
        st.checkbox,
        "The first row names the columns",
        table.header,
        lambda present: on_change({"header": present}),
        key=f"{key}-header",
    )
    rows = pd.DataFrame(table.rows[:ROWS_SHOWN], columns=list(table.columns))
    show_table(rows, key=f"{key}-first-rows", alt="The first rows of the table")


def _look(upload: Upload, preview: Previewer, header: Chosen) -> TablePreview | None:
    try:
        return preview(upload.open(), header)
    except InputError:
        return None  # reading the table reports the same fault


def _previewed(
    upload: Upload,
    look: Callable[[], TablePreview | None],
    name: str,
    header: Chosen,
    depends_on: Hashable,
) -> TablePreview | None:
    """It is kept with the upload, since the jobs' cache is emptied at each new reading."""
    key = (name, header.get("header"), depends_on)

    def keep(job: Job) -> None:
        upload.previews[key] = look()

    if key not in upload.previews:
        label = "Looking at the table"
        run_job(f"{name}-preview", (upload, key), keep, label=label, keep_stale=False)
    return upload.previews.get(key)
