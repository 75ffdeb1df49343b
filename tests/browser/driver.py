"""A dashboard server and a visitor's browser tab, for tests, benchmarks and the screenshot."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

PROJECT = Path(__file__).parents[2]
PATIENCE_SECONDS = 120  # a first answer may have to wait for the kernels to compile
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# The page is there, no script is running and no job shows progress. All of that also holds for
# a moment between two runs, so it must last a few frames.
SETTLED = """calm => {
    const idle = document.querySelector('.stApp')?.dataset.testScriptState === 'notRunning'
        && document.querySelector('h1, .st-key-present, .stException')
        && !document.querySelector('[class*="st-key-busy-"], [data-stale="true"]')
        && !document.querySelector('.stMain [data-testid="stSkeleton"]');
    calm.frames = idle ? calm.frames + 1 : 0;
    return calm.frames > 8;
}"""

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(*flags):
    with sync_playwright() as playwright:
        program = find_chromium()
        browser = playwright.chromium.launch(
            executable_path=program, args=[*CHROMIUM_FLAGS, *flags]
        )
        try:
            yield browser
        finally:
            browser.close()


class Server:
    """`streamlit run app.py` on a free loopback port, with extra environment variables."""

    def __init__(self, **environment):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self._folder = tempfile.TemporaryDirectory()
        self._log = Path(self._folder.name, "server.log")
        command, folder = self.launch()
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                command,
                cwd=folder,
                env=os.environ | {name: str(value) for name, value in environment.items()},
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        self.pid = self._process.pid
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self._listening():
            if self._process.poll() is not None or time.monotonic() > deadline:
                log_text = self.log()
                self.stop()
                raise RuntimeError(f"The dashboard did not start:\n{log_text}")
            time.sleep(0.02)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def launch(self):
        """The command, and the folder to run it in."""
        flags = [
            f"--server.port={self.port}",
            "--server.headless=true",
            "--logger.enableRich=false",
        ]
        return [sys.executable, "-m", "streamlit", "run", "app.py", *flags], PROJECT

    def log(self):
        return self._log.read_text(errors="replace")

    def stop(self):
        self._process.kill()
        self._process.wait()
        self._folder.cleanup()

    def _listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class Launcher(Server):
    """The `kboost` command, in place of `streamlit run`."""

    def __init__(
        self, *arguments, program=(sys.executable, "-m", "kboost"), folder=PROJECT, **environment
    ):
        self._command, self._start_in = [*program, *arguments], folder
        super().__init__(STREAMLIT_SERVER_HEADLESS="true", **environment)

    def launch(self):
        return [*self._command, "--port", str(self.port)], self._start_in


class Dashboard:
    """One visitor. `page` is the Playwright page; `problems()` lists what went wrong on it.

    An action returns before the page has answered it, so follow it with an `expect`.
    The visitor has a browser window to themselves, unless they are given one as `context`.
    """

    def __init__(self, browser, server, *, theme="light", width=1280, height=900, context=None):
        self.server = server
        self.context = context or browser.new_context()
        self.context.set_default_timeout(PATIENCE_SECONDS * 1000)
        self.page = self.context.new_page()
        self.page.emulate_media(color_scheme=theme)
        self.page.set_viewport_size({"width": width, "height": height})
        self._owned = self.page if context else self.context
        self.main = self.page.get_by_test_id("stMain")
        self.sidebar = self.page.get_by_test_id("stSidebar")
        self.finding = self.keyed("finding")
        self.answer = self.keyed("answer")
        self.alert = self.page.get_by_test_id("stAlertContentError")
        self._problems = []
        self._log_start = len(server.log())
        self.page.on("request", lambda request: self._check_address(request.url))
        self.page.on("websocket", lambda connection: self._check_address(connection.url))
        self.page.on("pageerror", lambda error: self._problems.append(f"script error: {error}"))

    def open(self, path="/"):
        self.page.goto(self.server.url + path)
        return self.settle()

    def settle(self):
        """Wait until nothing is being computed."""
        self.page.wait_for_function(SETTLED, arg={"frames": 0})
        assert not self.page.get_by_test_id("stException").count(), self.server.log()[-3000:]
        return self

    def go_to(self, title):
        """Switch pages through the menu."""
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).click()
        expect(self.page).to_have_title(f"{title} · kboost")

    def keyed(self, key):
        """The widget or container that has this `key=`."""
        return self.page.locator(f".st-key-{key}")

    def fill(self, label, value):
        """Type into the text or number field with this label, and commit."""
        field = self.page.get_by_label(label, exact=True).and_(self.page.locator("input, textarea"))
        field.fill(str(value))
        field.blur()

    def choose(self, label, option):
        """Pick an option of a select box or a multiselect."""
        box = self.page.get_by_role("combobox", name=label)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        self.page.keyboard.press("Escape")

    def press(self, label):
        """Click the button, tab, segment or folded section that shows this text."""
        controls = self.page.locator("button, summary, label, [role=tab]").filter(visible=True)
        controls.filter(has=self.page.get_by_text(label, exact=True)).first.click()

    def paste_network(self, text):
        """On the Network page."""
        self.press("Or paste it")
        self.fill("Edges", text)
        self.press("Read this text")

    def expect_answer(self, result):
        """Wait until the Boost page shows this `BoostResult` as current."""
        from kboost.figures.sentences import answer_sentence

        expect(self.answer).to_contain_text("".join(answer_sentence(result)))
        expect(self.keyed("stale-boost")).to_have_count(0)
        return self.settle()

    def upload(self, key, path):
        self.keyed(key).locator("input[type=file]").set_input_files(path)

    def download(self, key):
        """Click the download button with this key, and return the file's path."""
        with self.page.expect_download() as pending:
            self.keyed(key).get_by_role("button").filter(visible=True).click()
        return Path(pending.value.path())

    def graph(self, key):
        """The `graph_view` with this key, once it is drawn."""
        return self.keyed(f"graph-{key}").locator(".kboost-graph[data-ready]")

    def node_ids(self, key):
        return self.graph(key).evaluate("graph => graph.nodeIds()")

    def node_position(self, key, node):
        """Where a node is, in pixels from the drawing's top left corner."""
        position = self.graph(key).evaluate("(graph, id) => graph.nodePosition(id)", node)
        assert position is not None, f"{node!r} is not drawn"
        return position

    def click_node(self, key, node):
        """A real mouse click on a node."""
        self.graph(key).locator("canvas").click(position=self.node_position(key, node))

    def hover_node(self, key, node):
        """Point at a node, and return its tooltip."""
        self.graph(key).locator("canvas").hover(position=self.node_position(key, node))
        return self.graph(key).locator(".tooltip")

    def expect_in_view(self, *locators):
        """Each is wholly inside the window, without scrolling."""
        size = self.page.viewport_size
        assert self.main.evaluate("main => main.scrollTop") == 0
        for locator in locators:
            expect(locator).to_be_visible()
            box = locator.bounding_box()
            assert box["x"] >= 0 and box["x"] + box["width"] <= size["width"], (locator, box)
            assert box["y"] >= 0 and box["y"] + box["height"] <= size["height"], (locator, box)

    def screenshot(self, path):
        """Save the whole page, however long."""
        size = self.page.viewport_size
        height = self.main.evaluate("main => main.scrollHeight")
        self.page.set_viewport_size({**size, "height": max(size["height"], height + 60)})
        self.page.screenshot(path=path, animations="disabled")
        self.page.set_viewport_size(size)

    def problems(self):
        found = self._problems + self.page.get_by_test_id("stException").all_inner_texts()
        log = self.server.log()[self._log_start :]
        return [*found, log] if "Traceback" in log else found

    def close(self):
        self._owned.close()

    def _check_address(self, url):
        address = urlsplit(url)
        if address.scheme not in ("data", "blob", "file") and address.hostname != "127.0.0.1":
            self._problems.append(f"request beyond loopback: {url}")
