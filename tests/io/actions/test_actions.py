from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from kboost.io.actions import learn
from kboost.io.actions.learn import learn_probabilities
from kboost.io.read import read_network
from kboost.model.errors import InputError
from tests import naive
from tests.io.helpers import edges, read, report

PAIR = read("a b\nb a")


def by_definition(network, log, window=np.inf):
    first = {}
    for user, item, time in sorted(log, key=lambda action: action[2]):
        first.setdefault(user, {}).setdefault(item, time)
    shares = {}
    for u, v in edges(network):
        mine, theirs = first.get(u, {}), first.get(v, {})
        followed = sum(0 < theirs[item] - mine[item] <= window for item in mine if item in theirs)
        shares[u, v] = followed / max(1, len(mine))
    return shares


@pytest.mark.parametrize("window", [None, 3])
def test_random_logs_agree_with_the_definition(window, monkeypatch):
    monkeypatch.setattr(learn, "LOOKUPS_AT_ONCE", 7)
    for round_ in range(20):
        random = np.random.default_rng(round_)
        network = naive.random_network(random, 8, 25)
        log = [(str(u), i, t) for u, i, t in random.integers(0, 10, (60, 3)).tolist()]
        frame = pd.DataFrame(log, columns=["user", "item", "time"])
        learned = learn_probabilities(network, frame, window=window)
        assert edges(learned) == by_definition(network, log, window or np.inf)
        assert learned.p_boosted == pytest.approx(1 - (1 - learned.p) ** 2)


@pytest.mark.parametrize(
    "log",
    [
        "user,item,time\na,x,2024-01-30\nb,x,2024-02-01\na,y,2024-01-01\nb,y,2024-03-01",
        "Zeit;Story;Voter\n30.01.2024 10:00;x;a\n01.02.2024 09:00;x;b\n01.01.2024 10:00;y;a",
        "a,x,1/30/2024 1:00 PM\nb,x,2/1/2024 9:00 AM\na,y,1/1/2024 1:00 PM",
        "a x 20240130\nb x 20240201\na y 20240101",
        "a x 45321.5\nb x 45323\nb y 45350\na y 45300",
        "1700000000,a,x\n1700090000,b,x\n1700000000,a,y\n1709000000,b,y",
        "a x 1700000000000\nb x 1700090000000\na y 1700000000000\nb y 1709000000000",
        "user,item,date,time\na,x,2024-01-30,09:00\nb,x,2024-01-30,10:00\na,y,2024-01-01,09:00",
        "a 1700000000,b 1700090000,\na 1700000000,b 1709000000,",
        "a,1700000000 b,1700090000\na,1700000000 b,1709000000",
        "a b 1700000000,z 1700000001,\na z 1700000000,b 1709000000,",
    ],
)
def test_spellings_of_one_log(log):
    for window in ("3d", "72 hours", timedelta(days=3)):
        learned = learn_probabilities(PAIR, log.encode(), window=window)
        assert edges(learned) == {("a", "b"): 0.5, ("b", "a"): 0}
        assert "learned" in report(learned) and "weighted cascade" not in report(learned)


@pytest.mark.parametrize(
    ("log", "window", "words"),
    [
        ("user,item,time\na,x,01/02/2024\nb,x,02/01/2024", None, "Line 2.*day or the month"),
        ("user,item,time\na,x,1\nb,x,soon", None, "Line 3: 'soon' is not a time"),
        ("user,item,time\na,,1", None, "Line 2 has no item"),
        ("user,item\na,x", None, "No column was found for the time"),
        ("user,item,time\nq,x,1", None, "None of its users"),
        ("a x 1\nb x 2", "3d", "no unit"),
        ("a x 1\nb x 2", -1, "positive"),
        ("a x 1\nb x 2", "3 moons", "positive"),
    ],
)
def test_bad_logs(log, window, words):
    with pytest.raises(InputError, match=words):
        learn_probabilities(PAIR, log.encode(), window=window)


def test_the_christianity_log(data_folder):
    network = read_network(data_folder / "networks/christianity_edges.txt")
    path, log = data_folder / "networks/christianity_cascades.txt", []
    for item, line in enumerate(path.read_text().splitlines()):
        entries = [entry.split() for entry in line.split(",") if entry.strip()]
        log.append((entries[0][0], item, int(entries[0][-1]) - 0.5))
        log += [(entry[-2], item, int(entry[-1])) for entry in entries]
    assert edges(learn_probabilities(network, path)) == by_definition(network, log)
