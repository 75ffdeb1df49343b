"""Write the fixture of today's scenario format: `python -m tests.io.make_fixture`.

Run it only while that format is unreleased. It goes round the whole loop on a small made-up
company, so that the file holds every part that a scenario can have.
"""

import contextlib
import io
import shlex
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

import kboost
from kboost.cli.main import main
from kboost.io.scenario import VERSION, save_scenario
from kboost.model.plan import PinnedPlan
from tests.companies import DAYS_APART, FIRST_DAY, company

LAUNCHES = 4
COMMANDS = [
    "fit ties.csv log.csv --offers offers.csv --nodes people.csv --column source=b "
    "--column target=a --reverse --node-column id=id --log-column user=user -o work.kboost",
    "plan work.kboost --budget 200 --seed-cost 20 --boost-cost prices.csv --redeem-cost 2 "
    "--revenue 40 --eligible consent=yes --customers customer=yes --values worth --groups region "
    "--spend-at-most 60% --max-seeds 6 --max-boosts 30 --overspend 0.2 -o work.kboost",
    "track work.kboost so-far.csv --budget 400 -o wave.kboost",
    "plan wave.kboost --must-boost {someone} --spend-at-least 1% --acceptance 0.7 --curve "
    "--sensitivity --rule-costs --deadline 14d -o wave.kboost",
    "boost wave.kboost -k 3 -o wave.kboost",
]


def write_files():
    """Returns the id of someone who may be boosted, and who has not bought."""
    firm = company(0, people=80, convinces=0.8, alone=0.05)
    numbers = np.arange(firm.n)
    people = firm.people.assign(
        name=[f"Person {number}" for number in numbers],
        consent=np.where(numbers % 4 == 0, "no", "yes"),
        customer=np.where(numbers % 10 == 0, "yes", "no"),
        worth=1 + numbers % 3,
    )
    people.to_csv("people.csv", index=False)
    firm.ties().rename(columns={"source": "a", "target": "b"}).to_csv("ties.csv", index=False)
    log, offers = firm.history(LAUNCHES, seeds=6)
    log.to_csv("log.csv", index=False)
    offers.to_csv("offers.csv", index=False)
    prices = "".join(f"{id_},{1 + number % 4}\n" for number, id_ in enumerate(firm.ids))
    Path("prices.csv").write_text(f"id,price\n{prices}newcomer,3\n")
    start = FIRST_DAY + np.timedelta64(LAUNCHES * DAYS_APART, "D")
    days = np.where((numbers % 10 == 1) & (numbers < 40), numbers // 10, np.inf)
    firm.log_of(days, "the new launch", start).to_csv("so-far.csv", index=False)
    return firm.ids[-1]


def make():
    someone = write_files()
    for command in COMMANDS:
        with contextlib.redirect_stdout(io.StringIO()):
            assert main(shlex.split(command.format(someone=someone))) == 0, command
    scenario = kboost.load_scenario("wave.kboost")
    return replace(scenario, pinned=(PinnedPlan("Spring", (), ("Person 5",), ("leaver",)),))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        made = make()
    save_scenario(made, Path(__file__).with_name(f"version-{VERSION}.kboost"))
