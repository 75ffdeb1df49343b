"""A seeded random walk over whatever controls the pages show, with good and bad uploads.

It knows kinds of widgets and no page, so a new control is covered as it appears.
"""

import json
import random
from collections import Counter

import pyarrow as pa

import kboost
from kboost.io.scenario import Scenario, scenario_bytes
from kboost.model.settings import Settings
from tests.dashboard.client import choices_of

JOB_SECONDS = 1.5  # a longer job is left running, as an impatient visitor would
FILES = {
    "plain.csv": b"from,to\na,b\nb,c\nc,a\nc,d\n",
    "referrals.csv": b"referrer,referred\nAnn,Bo\nBo,Cy\nBo,Di\nDi,Ed\n",
    "chances.csv": b"source;target;p;weight\na;b;0,5;3\nb;c;0,2;1\nb;Ann;1;2\n",
    "numbers.txt": b"1 2\n2 3\n3 1\n3 4\n4 5\n",
    "twice.csv": b"name,name,(none)\na,b,c\nb,d,e\n",
    "loop.csv": b"source,target\na,a\n",
    "bad.csv": b"source,target,p\na,b,0.5\nb,c,7\n",
    "people.csv": b"id,region,revenue\na,north,3\nb,south,0\nc,north,5\nAnn,,1\n1,south,2\n",
    "log.csv": b"user,item,time\na,x,1\nb,x,2\nAnn,y,1\nBo,y,5\n1,z,1\n2,z,2\n",
    "graph.json": b'{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"a","target":"b"}]}',
    "prices.csv": "id;price\na;1,50 €\nb;0\nc;1.200,00 €\n".encode(),
    "refunds.csv": b"id,price\na,-1\nb,much\n",
    "actions.csv": b"name,action\na,seed\nc,boost\n",
    "empty.csv": b"",
    "noise.bin": bytes(range(256)),
    "saved.kboost": scenario_bytes(
        Scenario(kboost.read_network("figure-2"), Settings(seeds=("v7",), k=2))
    ),
}
FURTHER_TIES = [b"d,e\n", b"e,f\n", b"a,g\n", b"b,d\n"]
NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Ann"]  # two people can share a name
TABLES = ["plain.csv", "referrals.csv", "chances.csv", "numbers.txt"]  # any of them can be read
TEXTS = ["", "a", "Ann, Bo", "1", "2, 3", "-1", "7d", "a 2\nb 0", "*[x](y)", "u,v\nx,y\ny,z"]
TEXTS += ["$1,200.50", "0", "revenue", "region"]
UNTOUCHED = ("download_button", "link_button")  # the browser handles these by itself


class Walk:
    """Each step uses a control that has been used least, so that a short walk gets around."""

    def __init__(self, client, seed):
        self.client, self.random = client, random.Random(seed)
        self.used, self.trail = Counter(), []

    def step(self):
        client, dice = self.client, self.random.random()
        if dice < 0.04:
            self.trail.append("reload")
            client.reload()
        elif dice < 0.25:  # other data under the controls that are there
            uploads = [part for part in self.controls() if part.kind == "file_uploader"]
            on_page = [part for part in uploads if not part.in_sidebar]
            pickers = [part for part in client.parts("selectbox") if part.in_sidebar]
            self._use((on_page or pickers or self.controls())[0])
        else:
            # The sidebar is on every page, and so gets a smaller share of each page's steps.
            controls = [part for part in self.controls() if part.in_sidebar == (dice < 0.45)]
            controls = controls or self.controls()
            self.random.shuffle(controls)
            self._use(min(controls, key=lambda part: self.used[_name(part)]))
        client.settle(JOB_SECONDS)

    def revise(self):
        """Bring a newer version of plain.csv, in which people come and go."""
        rows = self.random.sample(FURTHER_TIES, self.random.randint(0, 3))
        self._bring("revise", "A list of who", "plain.csv", FILES["plain.csv"] + b"".join(rows))

    def rename(self):
        """Bring a node table with other names, regions and revenues."""
        people = self.random.sample("efg", self.random.randint(0, 2))
        names = self.random.sample(NAMES, 4 + len(people))
        rows = [
            f"{id_},{name},{self.random.choice(['north', 'south'])},{self.random.randint(1, 3)}\n"
            for id_, name in zip([*"abcd", *people], names, strict=True)
        ]
        table = "id,name,region,revenue\n" + "".join(rows)
        self._bring("rename", "A table with a row", "people.csv", table.encode())

    def switch(self):
        """Look at a sample, or go back to the visitor's first network."""
        box = self.client.find("Network", "selectbox")
        sample = next(title for title in choices_of(box) if "Figure 2" in title)
        own = [title for title in choices_of(box) if "(yours)" in title]
        title = own[0] if own and self.client.chosen("Network") != own[0] else sample
        self.trail.append(f"switch to {title}")
        self.client.set(box, string_value=title).settle(JOB_SECONDS)

    def reopen(self):
        saved = self.client.download(self.client.find("Save scenario"))
        self._bring("reopen", "Open a scenario", "mine.kboost", saved)

    def _bring(self, move, box, name, data):
        self.trail.append(f"{move} with {data[:200]}")
        self.client.upload(self.client.find(box, "file_uploader"), name, data).settle()

    def controls(self):
        return [part for part in self.client.parts() if _is_control(part)]

    def _use(self, part):
        act = getattr(self, f"_{part.kind}", None)
        assert act, f"Teach the walk to use a {part.kind}."
        self.used[_name(part)] += 1
        self.trail.append(f"/{self.client.page}: {_name(part)}")
        act(part)

    def _set(self, part, **value):
        self.trail[-1] += f" = {value}"
        self.client.set(part, **value)

    def _button(self, part):
        self.client.click(part)

    def _checkbox(self, part):
        self._set(part, bool_value=(self.used[_name(part)] + part.proto.default) % 2 == 1)

    def _expandable(self, part):
        self._set(part, bool_value=True)

    _popover = _expandable

    def _tab_container(self, part):
        self._set(part, string_value=self.random.choice(self.client.parts("tab")).proto.label)

    def _radio(self, part):
        self._set(part, string_value=self.random.choice(self._choices(part)))

    _selectbox = _radio

    def _multiselect(self, part):
        choices = self._choices(part)
        some = self.random.sample(choices, self.random.randint(0, min(3, len(choices))))
        self._set(part, string_array_value={"data": some})

    def _button_group(self, part):
        self._set(part, string_array_value={"data": [self.random.choice(choices_of(part))]})

    def _number_input(self, part):
        proto = part.proto
        number = self.random.choice([0, 1, 2, 7, 40, proto.default + proto.step])
        number = max(number, proto.min) if proto.has_min else number
        self._set(part, double_value=min(number, proto.max) if proto.has_max else number)

    def _slider(self, part):
        proto = part.proto
        steps = range(round((proto.max - proto.min) / proto.step) + 1)
        places = sorted(self.random.choices(steps, k=len(proto.default)))
        if proto.options:
            self._set(part, string_array_value={"data": [proto.options[at] for at in places]})
        else:
            numbers = [min(proto.min + at * proto.step, proto.max) for at in places]
            self._set(part, double_array_value={"data": numbers})

    def _text_input(self, part):
        self._set(part, string_value=self.random.choice(TEXTS))

    _text_area = _text_input

    def _file_uploader(self, part):
        name = self.random.choice([*FILES, *TABLES * 3])
        self.trail[-1] += f" = {name}"
        self.client.upload(part, name, FILES[name])

    def _bidi_component(self, part):
        clicked = self.random.choice(_clickable(part))
        self.trail[-1] += f" = {clicked}"
        self.client.trigger(part, "clicked", clicked)

    def _dataframe(self, part):
        table = pa.ipc.open_stream(part.proto.arrow_data.data).read_all()
        row = self.random.randrange(max(table.num_rows, 1))
        if part.proto.selection_mode:
            cells = [[row, table.column_names[0]]]
            state = {"selection": {"rows": [row], "columns": [], "cells": cells}}
        else:
            edit = {table.column_names[0]: self.random.choice([None, *TEXTS])}
            edits = {str(row): edit} if table.num_rows else {}
            state = {"edited_rows": edits, "added_rows": [], "deleted_rows": []}
        self._set(part, string_value=json.dumps(state))

    def _plotly_chart(self, part):
        traces = [trace.get("customdata") for trace in json.loads(part.proto.spec)["data"]]
        rows = [row for trace in traces if isinstance(trace, list) for row in trace]
        points = [{"customdata": self.random.choice(rows)}] if rows else []
        selection = {"points": points, "point_indices": [], "box": [], "lasso": []}
        self._set(part, string_value=json.dumps({"selection": selection}))

    def _choices(self, part):
        typed = TEXTS[1:4] if getattr(part.proto, "accept_new_options", False) else []
        return choices_of(part) + typed


def _is_control(part):
    proto = part.proto
    if not getattr(proto, "id", "") or getattr(proto, "disabled", False) or part.kind in UNTOUCHED:
        return False
    if part.kind == "bidi_component":
        return bool(_clickable(part))
    if part.kind in ("radio", "selectbox", "button_group"):
        return bool(proto.options)
    if part.kind == "dataframe":
        return bool(proto.selection_mode or proto.editing_mode)
    return bool(proto.selection_mode) if part.kind == "plotly_chart" else part.kind != "dialog"


def _clickable(component):
    data = json.loads(component.proto.json or "null")
    if not (isinstance(data, dict) and data.get("clickable")):
        return []
    return [node["id"] for node in data.get("nodes", ())] or range(len(data.get("rows", ())))


def _name(part):
    return f"{part.kind} {getattr(part.proto, 'label', '') or part.id.split('-', 2)[-1]}"
