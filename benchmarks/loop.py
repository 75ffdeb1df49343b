"""From a history to a plan under all the rules: `python benchmarks/loop.py [PART ...]`.

The companies are those of tests/companies.py, each with six launches of about 400 purchases. Every
plan is scored by the company's true process, which shares no code with kboost. KBOOST_COMPANIES
sets how many each part takes. The exit status is 1 if a target is missed.
"""

import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

import kboost
from benchmarks.measure import THREADS, Row, run_parts
from kboost.methods.justify.rivals import rival_purchases
from kboost.methods.plan.planning import open_planning
from kboost.model.options import Options, Terms
from kboost.model.progress import silent
from tests.companies import Company, company

COMPANIES = int(os.environ.get("KBOOST_COMPANIES", 10))
LAUNCHES, PURCHASES = 6, 400
TRUE_RUNS, RIVAL_RUNS = 1000, 300  # paired campaigns of the true process
BUDGET, SEED_COST, BOOST_COST, REDEEM_COST, REVENUE = 2000, 60, 1, 12, 50


@dataclass(frozen=True)
class Outcome:
    """What the plans for one company truly earn beyond doing nothing, after their true spend."""

    fitted: float
    knowing_the_truth: float
    best_rival: float
    overspend: float  # the fitted plan's true chance of exceeding the budget
    forecast: kboost.Estimate
    at_a_new_appeal: float  # the fitted plan in a launch whose appeal is drawn as the past ones'


def company_of_usual_size(seed: int, people_differ: float) -> Company:
    """More or fewer people buy unprompted, until a launch has about `PURCHASES`."""
    made = company(seed, people_differ=people_differ)
    for _ in range(4):
        log, _offers = made.history(LAUNCHES, seed + 1000)
        made = replace(made, alone=made.alone * PURCHASES * LAUNCHES / len(log))
    return made


def all_the_rules(made: Company, seed: int) -> dict[str, Any]:
    musts = np.random.default_rng([seed, 3]).choice(made.ids, 7, replace=False).tolist()
    return {
        "budget": BUDGET,
        "seed_cost": SEED_COST,
        "boost_cost": BOOST_COST,
        "redeem_cost": REDEEM_COST,
        "revenue": REVENUE,
        "overspend": 0.1,
        "groups": "region",
        "spend_at_least": "18%",
        "spend_at_most": "30%",
        "max_seeds": 15,
        "max_boosts": 250,
        "must_seed": musts[:2],
        "must_boost": musts[2:],
    }


def true_campaigns(
    made: Company, seeds: np.ndarray, boosted: np.ndarray, runs: int, appeal: float = 1
) -> tuple[np.ndarray, np.ndarray]:
    """Each single campaign's earnings and spend. The same run always meets the same luck."""
    buyers, spends = np.zeros(runs), np.zeros(runs)
    for run in range(runs):
        bought = np.isfinite(made.play(seeds, boosted, np.random.default_rng([7, run]), appeal))
        buyers[run] = bought.sum()
        spends[run] = REDEEM_COST * bought[boosted].sum()
    spends += SEED_COST * len(seeds) + BOOST_COST * len(boosted)
    return REVENUE * buyers - spends, spends


def outcome_of(seed: int, people_differ: float) -> Outcome:
    made = company_of_usual_size(seed, people_differ)
    terms = all_the_rules(made, seed)
    log, offers = made.history(LAUNCHES, seed)
    fitted = kboost.fit(made.network(), log, offers=offers, backtest=False, threads=THREADS).network
    plan = kboost.plan(fitted, **terms, threads=THREADS)
    truth, behaviour = made.true_network()
    best = kboost.plan(truth, **terms, **behaviour, threads=THREADS)
    with open_planning(fitted, None, Terms(**terms), Options(threads=THREADS)) as planning:
        rivals = [
            [made.numbers(fitted.labels_of(people)) for people in purchase]
            for _, purchase in rival_purchases(planning, plan, silent)[1:]
        ]

    nobody = np.empty(0, np.int64)
    chosen, ideal = ([made.numbers(x.seeds), made.numbers(x.boosted)] for x in (plan, best))
    baseline, _ = true_campaigns(made, nobody, nobody, TRUE_RUNS)
    earned, spends = true_campaigns(made, *chosen, TRUE_RUNS)
    ideal_earned, _ = true_campaigns(made, *ideal, TRUE_RUNS)
    leads = [earned[:RIVAL_RUNS] - true_campaigns(made, *each, RIVAL_RUNS)[0] for each in rivals]
    appeal = made.draw_appeal(np.random.default_rng([seed, 4]))
    with_plan, _ = true_campaigns(made, *chosen, RIVAL_RUNS, appeal)
    without_plan, _ = true_campaigns(made, nobody, nobody, RIVAL_RUNS, appeal)
    net_gain = float(np.mean(earned - baseline))
    assert plan.forecast is not None and plan.forecast.net_gain is not None
    return Outcome(
        fitted=net_gain,
        knowing_the_truth=float(np.mean(ideal_earned - baseline)),
        best_rival=net_gain - min(float(lead.mean()) for lead in leads),
        overspend=float(np.mean(spends > BUDGET)),
        forecast=plan.forecast.net_gain,
        at_a_new_appeal=float(np.mean(with_plan - without_plan)),
    )


def report(kind: str, people_differ: float, target: float | None) -> Iterator[Row]:
    outcomes = []
    for seed in range(COMPANIES):
        outcomes.append(outcome_of(seed, people_differ))
        print(f"Company {seed}: {outcomes[-1]}", file=sys.stderr)
    shares = np.array([each.fitted / each.knowing_the_truth for each in outcomes])
    yield Row(
        f"{kind}: true net gain, as a share of that of a plan given the truth",
        f"{target:.0%}" if target else "",
        f"{shares.mean():.1%} (each of {COMPANIES}: {', '.join(f'{x:.0%}' for x in shares)})",
        shares.mean() >= target if target else None,
    )
    leads = np.array([each.fitted / each.best_rival - 1 for each in outcomes])
    rival_shares = [each.best_rival / each.knowing_the_truth for each in outcomes]
    yield Row(
        f"{kind}: lead over the best rival",
        "",
        f"median {np.median(leads):+.0%} ({leads.min():+.0%} to {leads.max():+.0%}); "
        f"that rival gets {np.mean(rival_shares):.0%}",
    )
    covered = sum(x.forecast.low <= x.at_a_new_appeal <= x.forecast.high for x in outcomes)
    ratios = [each.forecast.mean / each.fitted for each in outcomes]
    yield Row(
        f"{kind}: the forecast of the net gain",
        "",
        f"covered {covered} of {COMPANIES}; {min(ratios):.2f} to {max(ratios):.2f} times the truth",
    )
    chances = [each.overspend for each in outcomes]
    yield Row(
        f"{kind}: true chance of overspending, planned as 10% at most",
        "",
        f"mean {np.mean(chances):.0%}, at most {max(chances):.0%}",
    )


def by_traits() -> Iterator[Row]:
    """Rates depend on tie strength and segment."""
    return report("rates by tie and segment", people_differ=0, target=0.93)


def one_by_one() -> Iterator[Row]:
    """People and ties also differ in ways that no attribute shows."""
    return report("people also differ", people_differ=0.5, target=None)


if __name__ == "__main__":
    run_parts(__doc__, by_traits, one_by_one)
