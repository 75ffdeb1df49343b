"""A visitor without a browser: it speaks Streamlit's protocol, at a small part of the cost.

Like a browser, it goes on sending each widget's value for as long as the widget's id is on the
page, and knows a choice by its title. Streamlit's AppTest does not, and so misses stale widgets.
"""

import json
import time
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

import requests
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

from tests.browser.driver import PATIENCE_SECONDS


class Part(NamedTuple):
    """An element of the page, or a block that holds some."""

    kind: str
    proto: Any
    id: str
    in_sidebar: bool
    fragment: str
    run: int


class Client:
    def __init__(self, server, path="/"):
        self.server = server
        self.remembered = None  # the browser's session storage
        self.exceptions = []
        self._load(path, opened_link=True)

    @property
    def address(self):
        return f"/{self.page}?{urlencode(self.query)}"

    def parts(self, kind=None):
        return [part for _, part in sorted(self._parts.items()) if kind in (None, part.kind)]

    def find(self, label, kind=None):
        return next(p for p in self.parts(kind) if getattr(p.proto, "label", "").startswith(label))

    def keyed(self, key):
        return next(part for part in self.parts() if part.id.endswith(f"-{key}"))

    def chosen(self, label):
        """The title that a radio or a select box shows."""
        return self._values[self.find(label).id].string_value

    def entry(self, label):
        """The text that the server has put in a field."""
        proto = self.find(label, "text_input").proto
        return proto.value if proto.set_value else proto.default

    def text(self):
        """All that was sent for the page, seen or not."""
        return "\n".join(p.proto.SerializeToString().decode(errors="ignore") for p in self.parts())

    def busy(self):
        return next((part for part in self.parts() if "-busy-" in part.id), None)

    def settle(self, seconds=PATIENCE_SECONDS):
        """Follow the progress bars until they are gone, or the time is up."""
        deadline = time.monotonic() + seconds
        while (bar := self.busy()) and time.monotonic() < deadline:
            time.sleep(0.02)  # the bar itself waits for its job
            self._run(fragment=bar.fragment)
        return self

    def set(self, part, **value):
        """Give a widget a value, named as in `WidgetState`."""
        self._values[part.id] = WidgetState(id=part.id, **value)
        return self._run(fragment=part.fragment)

    def click(self, part):
        return self._run(WidgetState(id=part.id, trigger_value=True), fragment=part.fragment)

    def trigger(self, component, event, value):
        message = json.dumps([{"event": event, "value": value}])
        name = _make_trigger_id(component.id, "events")
        return self._run(WidgetState(id=name, json_trigger_value=message))

    def upload(self, part, name, data):
        request = {"request_id": "1", "file_names": [name], "session_id": self._session}
        self._socket.send(BackMsg(file_urls_request=request).SerializeToString())
        urls = self._receive("file_urls_response").file_urls[0]
        with requests.Session() as http:
            http.trust_env = False
            token = http.get(f"{self.server.url}/_stcore/health").cookies["_streamlit_xsrf"]
            http.put(
                self.server.url + urls.upload_url,
                files={"file": (name, data)},
                headers={"X-Xsrftoken": token},
            ).raise_for_status()
        info = {"name": name, "size": len(data), "file_id": urls.file_id, "file_urls": urls}
        return self.set(part, file_uploader_state_value={"uploaded_file_info": [info]})

    def download(self, button):
        """The file that a download button makes."""
        return self.fetch(self.ask_for(button))

    def ask_for(self, button):
        """Have a download button's file made, and return its path on the server."""
        wanted = {"file_id": button.proto.deferred_file_id}
        request = {"request_id": "1", "session_id": self._session, "deferred_file": wanted}
        self._socket.send(BackMsg(backend_operation_request=request).SerializeToString())
        response = self._receive("backend_operation_response")
        assert not response.error_msg, self.server.log()[-3000:]
        return response.deferred_file.url

    def fetch(self, path):
        with requests.Session() as http:
            http.trust_env = False
            response = http.get(self.server.url + path)
        response.raise_for_status()
        return response.content

    def go_to(self, page):
        self.page, self._page_hash, self.query = page, self._menu[page], {}
        return self._run()

    def open(self, path):
        """Follow a link in this tab."""
        self._leave()
        return self._load(path, opened_link=True)

    def reload(self):
        self._leave()
        return self._load(self.address, opened_link=False)

    def close(self):
        self._socket.close()

    def _leave(self):
        self.close()
        time.sleep(0.1)

    def _load(self, path, opened_link):
        self.page, _, query = path.removeprefix("/").partition("?")
        self.query, self._opened_link = dict(parse_qsl(query)), opened_link
        self._parts, self._values, self._runs, self._page_hash = {}, {}, 0, ""
        address = f"ws://127.0.0.1:{self.server.port}/_stcore/stream"
        self._socket = connect(
            address, max_size=None, max_queue=None, proxy=None, ping_interval=None
        ).__enter__()
        return self._run()

    def _run(self, *triggers, fragment=""):
        widgets = {"widgets": [*self._values.values(), *triggers]}
        place = {"page_name": self.page, "page_script_hash": self._page_hash}
        place["query_string"] = urlencode(self.query)
        rerun = {"widget_states": widgets, "fragment_id": fragment, **place}
        self._socket.send(BackMsg(rerun_script=rerun).SerializeToString())
        while (end := self._receive("script_finished")) == ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            pass
        whole = end != ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY
        self._parts = {
            path: part
            for path, part in self._parts.items()
            if part.run == self._runs or not (whole or part.fragment == fragment)
        }
        values = {part.id: self._value_of(part) for part in self.parts()}
        self._values = {name: value for name, value in values.items() if value is not None}
        return self._run_scripts() if whole else self

    def _receive(self, wanted):
        while True:
            message = ForwardMsg.FromString(self._socket.recv(PATIENCE_SECONDS))
            kind = message.WhichOneof("type")
            if kind == wanted:
                return getattr(message, kind)
            if kind == "new_session":
                self._runs += 1
                self._session = message.new_session.initialize.session_id
            elif kind == "page_config_changed":
                self.title = message.page_config_changed.title
            elif kind == "page_not_found":
                self.exceptions.append(f"Page not found: {message.page_not_found.page_name}")
            elif kind == "navigation":
                menu = message.navigation
                self._menu = {page.url_pathname: page.page_script_hash for page in menu.app_pages}
                self._page_hash = menu.page_script_hash
                self.page = next(p for p in self._menu if self._menu[p] == self._page_hash)
            elif kind == "delta" and message.delta.WhichOneof("type") != "new_transient":
                self._add(tuple(message.metadata.delta_path), message.delta)

    def _add(self, path, delta):
        holder = getattr(delta, delta.WhichOneof("type"))
        kind = holder.WhichOneof("type")
        proto = getattr(holder, kind) if kind else holder
        name = getattr(proto, "id", "") or getattr(holder, "id", "")
        self._parts[path] = Part(kind, proto, name, path[0] == 1, delta.fragment_id, self._runs)
        if kind == "exception":
            self.exceptions.append(f"{proto.type} {proto.message}")

    def _value_of(self, part):
        proto, held = part.proto, self._values.get(part.id)
        if getattr(proto, "set_value", False):
            return None  # the server has just chosen it, and keeps it
        if held is None and part.kind in ("radio", "selectbox") and proto.HasField("default"):
            titles = proto.options[proto.default : proto.default + 1]
            return WidgetState(id=part.id, string_value=titles[0]) if titles else None
        if held is None and part.kind in ("multiselect", "button_group"):
            titles = [choices_of(part)[at] for at in proto.default]
            return WidgetState(id=part.id, string_array_value={"data": titles})
        return held

    def _run_scripts(self):
        """What address.js and resume.js do."""
        for part in self.parts("bidi_component"):
            if part.proto.component_name == "kboost_address":
                query = self.query | json.loads(part.proto.json)["query"]
                self.query = {key: value for key, value in query.items() if value is not None}
            elif part.proto.component_name == "kboost_resume":
                data = json.loads(part.proto.json)
                knows_another = self.remembered not in (None, data["key"])
                if data["waiting"] or (data["mayResume"] and knows_another):
                    told = {"key": self.remembered, "openedLink": self._opened_link, "query": None}
                    return self.trigger(part, "earlier", told)
                self.remembered = data["key"]
        return self


def choices_of(part):
    if part.kind == "button_group":
        return [f"{each.content_icon} {each.content}".strip() for each in part.proto.options]
    return list(part.proto.options)
