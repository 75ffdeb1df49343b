"""Plans under a company's rules: `python benchmarks/rules.py [PART ...]`.

Small networks get random rules, and are held against brute force (tests/naive_rules.py). The
companies are those of tests/companies.py, with their true probabilities. KBOOST_CASES sets how many
small networks of each size are tried. The exit status is 1 if a target is missed.
"""

import os
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

import kboost
from benchmarks.measure import THREADS, Row, run_parts
from benchmarks.yardstick import y_seconds
from kboost.methods.plan import search
from tests import naive_rules
from tests.companies import Company, company

CASES = int(os.environ.get("KBOOST_CASES", 100))
TARGET, FRESH_CAMPAIGNS = 0.97, 2000


def against_brute_force(work: str, least: int, most: int, plans: int, *, is_target: bool) -> Row:
    shares, breaking, refused, wrongly_refused = [], 0, 0, 0
    for number in range(CASES):
        network, terms = naive_rules.ruled_case(number, least, most, plans)
        try:
            plan = kboost.plan(network, threads=THREADS, **terms)
        except kboost.InputError:
            judge = naive_rules.Judge(network, terms, 100_000)
            refused += 1
            wrongly_refused += naive_rules.best_worth(network, terms, judge) is not None
            continue
        share, broken, _ = naive_rules.against_best(plan, network, terms)
        shares.append(share)
        breaking += bool(broken)
    met = min(shares) >= TARGET and not breaking and not wrongly_refused
    return Row(
        f"{work}, {least} to {most} people",
        f"{TARGET:.0%} of the optimum, and every rule kept" * is_target,
        f"{len(shares)} plans: worst {min(shares):.1%}, mean {statistics.mean(shares):.1%}, "
        f"{sum(share < TARGET for share in shares)} below {TARGET:.0%}, {breaking} break a rule; "
        f"{refused} refused, {wrongly_refused} of them wrongly",
        met if is_target else None,
    )


def brute_force() -> Iterator[Row]:
    yield against_brute_force("random rules", 6, 9, 3000, is_target=True)
    yield against_brute_force("random rules", 15, 40, 10_000, is_target=True)


def one_search() -> Iterator[Row]:
    """This shows why small networks have a search of their own."""
    with mock.patch.object(search, "is_small", return_value=False):
        yield against_brute_force("the search by splits alone", 6, 9, 3000, is_target=False)


def all_rules(made: Company) -> dict[str, Any]:
    size = made.n // 3000
    return {
        "budget": 3000 * size,
        "seed_cost": 60,
        "boost_cost": 1,
        "redeem_cost": 10,
        "revenue": 60,
        "overspend": 0.1,
        "groups": "region",
        "spend_at_least": "18%",
        "spend_at_most": "30%",
        "max_seeds": 25 * size,
        "max_boosts": 400 * size,
        "must_seed": made.ids[:2].tolist(),
        "must_boost": made.ids[2:7].tolist(),
    }


def planned(made: Company, random_seed: int = 0) -> kboost.Plan:
    network, options = made.true_network()
    terms = all_rules(made) | options
    return kboost.plan(network, threads=THREADS, random_seed=random_seed, **terms)


def overspending() -> Iterator[Row]:
    """The campaigns are played by the company's own process, which shares no code with kboost."""
    shares = []
    for number in range(3):
        made = company(number)
        plan, terms = planned(made), all_rules(made)
        seeds, boosted = made.numbers(plan.seeds), made.numbers(plan.boosted)
        paid_anyway = terms["seed_cost"] * len(seeds) + terms["boost_cost"] * len(boosted)
        random = np.random.default_rng(number)
        played = (made.play(seeds, boosted, random) for _ in range(FRESH_CAMPAIGNS))
        redeemed = np.array([np.isfinite(days[boosted]).sum() for days in played])
        shares.append(np.mean(paid_anyway + terms["redeem_cost"] * redeemed > plan.budget))
    yield Row(
        "campaigns over the budget with `overspend=0.1`, in three companies",
        "at most 12%",
        ", ".join(f"{share:.1%}" for share in shares),
        max(shares) <= 0.12,
    )


def speed() -> Iterator[Row]:
    small = statistics.median(planned(company(0), seed).seconds for seed in range(3))
    measured = f"{small:.1f} s ({small / y_seconds():.2f} Y)"
    yield Row("choosing under all rules for 3,000 people", "1 Y", measured, small <= y_seconds())
    large = planned(company(0, 30_000)).seconds
    measured = f"{large:.1f} s, {large / small:.1f} times as long"
    yield Row("the same for 30,000 people", "10 times as long", measured, large <= 10 * small)


if __name__ == "__main__":
    run_parts(__doc__, brute_force, one_search, overspending, speed)
