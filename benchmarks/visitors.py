"""Many visitors at once, with uploads, reloads and closed tabs: `python benchmarks/visitors.py`.

Each visitor uploads networks whose labels carry their own mark, and walks at random over the
pages' controls. The exit status is 1 if a page raises, a visitor sees another's mark, a reload
loses a network, or the server's memory does not return once the workspaces have expired.
"""

import argparse
import random
import re
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psutil

sys.path.insert(0, str(Path(__file__).parents[1]))

from kboost.dashboard.shell.menu import PAGES
from tests.browser.driver import Server
from tests.dashboard.client import Client
from tests.dashboard.walk import Walk

PATHS = ["" if name == "boost" else name for name in PAGES]
MARK = re.compile(r"visitor(\d+)x")
EDGES = (300, 3_000, 100_000)
NEAR_START = 1.15  # of the memory before the visitors came
RELEASE_SECONDS = 30  # allowed beyond the expiry


def marked_file(visitor: int, edges: int, dice: random.Random) -> bytes:
    people = [f"visitor{visitor}x{person}" for person in range(edges // 4)]
    return "\n".join(
        ["from,to", *(",".join(dice.sample(people, 2)) for _ in range(edges))]
    ).encode()


def upload(client: Client, visitor: int, edges: int, dice: random.Random) -> None:
    box = client.go_to("network").find("A list of who")
    client.upload(box, f"visitor{visitor}x.csv", marked_file(visitor, edges, dice))


def visit(server: Server, visitor: int, until: float, pause: float) -> Counter[str]:
    """One visitor's actions and faults, counted. Faults begin with "!"."""
    dice, counts = random.Random(visitor), Counter[str]()
    while time.monotonic() < until:
        with closing(Client(server)) as client:
            walk = Walk(client, dice.random())
            more = dice.choices(["control", "page", "upload", "reload"], [5, 3, 1, 2], k=10)
            for action in ["upload", *more[: dice.randint(2, 10)]]:
                if time.monotonic() > until:
                    break
                if action == "upload":
                    upload(client, visitor, dice.choice(EDGES), dice)
                    client.settle(10)
                elif action == "page":
                    client.go_to(dice.choice(PATHS))
                elif action == "control":
                    walk.step()
                else:
                    had = networks_of(client)
                    lost = len(networks_of(client.reload())) < len(had)
                    counts["! reloads that lost a network"] += lost
                counts[action] += 1
                seen = set(MARK.findall(client.text()))
                counts["pages with the visitor's own mark"] += str(visitor) in seen
                counts["! pages with another's mark"] += bool(seen - {str(visitor)})
                time.sleep(dice.uniform(0, 2 * pause))
            counts["! exceptions"] += len(client.exceptions)
            counts["tabs closed with a job running"] += client.busy() is not None
            counts["tabs closed"] += 1
    return counts


def networks_of(client: Client) -> list[str]:
    boxes = (part.proto for part in client.parts("selectbox") if part.in_sidebar)
    return next((list(box.options) for box in boxes if box.label == "Network"), [])


def warm_up(server: Server) -> None:
    """Load every page's code and kernels, which stay in memory for good."""
    with closing(Client(server)) as client:
        for path in PATHS:
            client.go_to(path).settle()
        upload(client, 0, EDGES[1], random.Random(0))
        client.settle().go_to("").settle()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=12)
    parser.add_argument("--seconds", type=float, default=300, help="how long they stay")
    parser.add_argument("--expiry", type=int, default=30, help="seconds that a workspace is kept")
    parser.add_argument("--pause", type=float, default=1, help="mean seconds between actions")
    arguments = parser.parse_args()
    with Server(KBOOST_KEEP_SECONDS=arguments.expiry) as server:
        process = psutil.Process(server.pid)

        def megabytes() -> float:
            return process.memory_info().rss / 2**20

        warm_up(server)
        time.sleep(arguments.expiry + 6)
        start = peak = megabytes()
        until = time.monotonic() + arguments.seconds
        with ThreadPoolExecutor(arguments.visitors) as pool:
            visits = [
                pool.submit(visit, server, visitor, until, arguments.pause)
                for visitor in range(arguments.visitors)
            ]
            while not all(each.done() for each in visits):
                peak = max(peak, megabytes())
                time.sleep(0.2)
        counts = Counter[str]()
        for each in visits:
            counts.update(each.result())
        time.sleep(arguments.expiry + 6)
        deadline = time.monotonic() + RELEASE_SECONDS
        while megabytes() > NEAR_START * start and time.monotonic() < deadline:
            time.sleep(1)
        end, busy, log = megabytes(), process.cpu_percent(2), server.log()

    counts["! tracebacks in the server's log"] = log.count("Traceback")
    for what, number in sorted(counts.items()):
        print(f"{number:7,}  {what.removeprefix('! ')}")
    print(f"memory: {start:.0f} MB at the start, {peak:.0f} at the peak, {end:.0f} after expiry")
    print(f"processor after expiry: {busy:.0f}% of a core")
    if "Traceback" in log:
        print(log[-6000:])
    faults = sum(number for what, number in counts.items() if what.startswith("!"))
    return int(faults > 0 or end > NEAR_START * start)


if __name__ == "__main__":
    sys.exit(main())
