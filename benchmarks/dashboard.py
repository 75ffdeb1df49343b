"""How soon the dashboard answers, in Chromium: `python benchmarks/dashboard.py`.

A change is timed inside the browser, from the key that commits it to the frame that shows the
new answer. A start is timed from launching `kboost` to the first answer on the page. Published
networks are measured if KBOOST_DATA names the data folder. The exit status is 1 if a
target is missed.
"""

import argparse
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

sys.path.insert(0, str(Path(__file__).parents[1]))

import kboost
from benchmarks import networks
from kboost.dashboard.session.scenario import OpenScenario
from kboost.io.generate import generate_network
from kboost.io.samples import SAMPLES
from kboost.io.scenario import Scenario, save_scenario
from kboost.model.settings import Settings
from tests.browser.driver import Dashboard, Launcher, Server, chromium

REPEATS = 5
LARGE_NODES = 1_500_000
# Resolves to the seconds from the next Enter key or click until `done` holds at a frame.
STOPWATCH = """([selector, text]) => {
    const read = () => {
        const element = document.querySelector(selector);
        const host = [...(element?.querySelectorAll("div") ?? [])].find((div) => div.shadowRoot);
        return (host?.shadowRoot.querySelector(".legend") ?? element)?.textContent ?? "";
    };
    const before = read();
    const done = () => read() && (text ? read().includes(text) : read() !== before);
    window.lap = new Promise((resolve) => {
        let start;
        const watch = () =>
            done() ? resolve((performance.now() - start) / 1000) : requestAnimationFrame(watch);
        setTimeout(() => resolve(Infinity), 120000);
        const begin = (event) => {
            if (start || (event.type === "keydown" && event.key !== "Enter")) return;
            start = performance.now();
            watch();
        };
        for (const type of ["keydown", "click"]) addEventListener(type, begin, true);
    });
}"""


class Row(NamedTuple):
    what: str
    seconds: list[float]
    target: float | None


def timed(dashboard: Dashboard, act: Callable[[], None], selector: str, text: str = "") -> float:
    """Seconds from the action until the element shows `text`, or else shows anything new."""
    dashboard.page.evaluate(STOPWATCH, [selector, text])
    act()
    seconds = dashboard.page.evaluate("window.lap")
    dashboard.settle()
    return seconds


def changed_k(dashboard: Dashboard, k: int) -> float:
    field = dashboard.sidebar.get_by_role("spinbutton", name="Number of boosts")
    field.fill(str(k))
    return timed(dashboard, lambda: field.press("Enter"), ".st-key-answer", f"these {k} people")


def added_seed(dashboard: Dashboard, label: str) -> float:
    dashboard.fill("Look up a person", label)
    button = dashboard.page.get_by_role("button", name="Make a seed")
    button.wait_for()
    dashboard.settle()
    seconds = timed(dashboard, button.click, ".st-key-answer")
    dashboard.press("Close")
    return seconds


def first_answer(browser: Any, cache: str) -> float:
    compiles, began = not os.listdir(cache), time.perf_counter()
    with Launcher(NUMBA_CACHE_DIR=cache) as server:
        dashboard = Dashboard(browser, server)
        dashboard.page.goto(server.url)
        if compiles:
            dashboard.main.get_by_text("compiling its engine").wait_for()
        # A locator looks only twice a second.
        dashboard.page.wait_for_function("document.querySelector('.st-key-answer')")
        seconds = time.perf_counter() - began
        dashboard.settle().close()
    return seconds


def starts(browser: Any) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as cache:
        yield Row("first start, compiling", [first_answer(browser, cache)], 30)
        yield Row("later start", [first_answer(browser, cache) for _ in range(3)], 4)


@contextmanager
def opened(
    browser: Any, network: kboost.Network, settings: Settings, page: str = "/"
) -> Iterator[Dashboard]:
    with tempfile.TemporaryDirectory() as scratch:
        save_scenario(Scenario(network, settings), path := Path(scratch, "start.kboost"))
        with Server(KBOOST_OPEN=path) as server:
            yield (dashboard := Dashboard(browser, server).open(page))
            dashboard.close()


def changes(dashboard: Dashboard, name: str, k: int, target: float) -> Iterator[Row]:
    steps = range(1, REPEATS + 1)
    yield Row(f"{name}: changed k", [changed_k(dashboard, k + step) for step in steps], target)
    yield Row(f"{name}: added seed", [added_seed(dashboard, str(50 + s)) for s in steps], target)
    yield Row(f"{name}: rerun", reruns(dashboard), None)


def changed_budgets(dashboard: Dashboard, name: str, budget: int, target: float) -> Iterator[Row]:
    """The second row does not wait for the last budget's curve, as a visitor need not."""
    field = dashboard.main.get_by_role("textbox", name="Budget")
    for first, when in ((1, "changed budget"), (1 + REPEATS, "the same, during the curve")):
        seconds = []
        for step in range(first, first + REPEATS):
            field.fill(str(budget + 100 * step))
            dashboard.page.evaluate(STOPWATCH, [".st-key-answer", f"{budget + 100 * step:,} on"])
            field.press("Enter")
            seconds.append(dashboard.page.evaluate("window.lap"))
            if first == 1:
                dashboard.settle()
        yield Row(f"{name}: {when}", seconds, target)


def reruns(dashboard: Dashboard) -> list[float]:
    """Changing the picture's colouring runs the whole page again, and no job."""
    views = [("Who is reached", "with boosts"), ("Who gains", "Gain in")] * REPEATS
    seconds = []
    for view, legend in views[:REPEATS]:
        button = dashboard.main.get_by_text(view, exact=True)
        seconds.append(timed(dashboard, button.click, ".st-key-graph-boost", legend))
    return seconds


def sample(browser: Any) -> Iterator[Row]:
    start = OpenScenario.of_sample("scale-free")
    with opened(browser, start.network, start.settings) as dashboard:
        yield from changes(dashboard, "scale-free sample", 10, 1)


def digg(browser: Any) -> Iterator[Row]:
    network, seeds = networks.digg()
    with opened(browser, network, Settings(seeds=tuple(seeds["seeds50.txt"]), k=100)) as dashboard:
        yield from changes(dashboard, "Digg", 100, 3)


def without_probabilities(browser: Any, name: str, target: float) -> Iterator[Row]:
    """As a visitor meets it: with weighted cascade, and the ten best-connected people as seeds."""
    start = OpenScenario.starting_on(networks.published(name))
    with opened(browser, start.network, start.settings) as dashboard:
        for k in (10, 50, 500):
            seconds = [changed_k(dashboard, k + step) for step in range(1, REPEATS + 1)]
            yield Row(f"{name}: changed k, near {k}", seconds, target)


def customers(browser: Any) -> Iterator[Row]:
    settings = SAMPLES["customers"].settings()
    with opened(browser, kboost.read_network("customers"), settings, "/budget") as dashboard:
        yield from changed_budgets(dashboard, "customers", int(settings.budget or 0), 1.5)


def email(browser: Any) -> Iterator[Row]:
    settings = Settings(budget=5000, seed_cost=200, boost_cost=10, keep_seeds=False)
    with opened(browser, networks.published("email-Eu-core"), settings, "/budget") as dashboard:
        yield from changed_budgets(dashboard, "email-Eu-core", 5000, 3)


def large(browser: Any) -> Iterator[Row]:
    """With an eligible list of half the network, which a rerun must not walk either."""
    network = generate_network("scale-free", LARGE_NODES, degree=2, probability=0.3)
    settings = Settings(seeds=network.labels[:50], k=100, eligible=network.labels[::2])
    name = f"generated, {network.n:,} nodes"
    with opened(browser, network, settings) as dashboard:
        yield Row(f"{name}: rerun", reruns(dashboard), None)
        yield Row(f"{name}: changed k", [changed_k(dashboard, 101)], None)


PARTS: dict[str, Callable[[Any], Iterator[Row]]] = {
    "starts": starts,
    "sample": sample,
    "digg": digg,
    "facebook": partial(without_probabilities, name="Facebook", target=1),
    "slashdot": partial(without_probabilities, name="Slashdot", target=3),
    "customers": customers,
    "email": email,
    "large": large,
}


def misses(row: Row) -> bool:
    """Print the row, and say whether it misses its target."""
    median = statistics.median(row.seconds)
    late = row.target is not None and median > row.target
    goal = f"{row.target:7g}s{'  missed' * late}" if row.target else ""
    print(f"{row.what:44}{median:7.2f}s{max(row.seconds):7.2f}s{goal}", flush=True)
    return late


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parts, missed = parser.parse_args().only, False
    print(f"{'':44}{'median':>8}{'worst':>8}{'target':>8}")
    with chromium() as browser:
        for part in parts:
            try:
                for row in PARTS[part](browser):
                    missed |= misses(row)
            except networks.MissingData as error:
                print(f"{part} is skipped: {error}.", file=sys.stderr)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
