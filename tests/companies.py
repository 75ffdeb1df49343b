"""Made-up companies, whose true process kboost cannot see and its model does not match exactly.

Time is continuous, delays are lognormal, a tie's rate saturates with its strength, people's effects
are lognormal, and the log has only the day. Nothing here uses kboost's engine or its fit.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import kboost

SEGMENTS = np.array(["family", "student", "senior"])
REGIONS = np.array(["North", "East", "South", "West"])
FIRST_DAY = pd.Timestamp("2025-01-06")
DAYS, DAYS_APART = 90, 120


@dataclass
class Company:
    people: pd.DataFrame
    senders: np.ndarray
    receivers: np.ndarray
    calls: np.ndarray
    rate: np.ndarray  # of each tie
    alone: np.ndarray  # each person's rate of buying unprompted
    beta: float
    alone_beta: float
    acceptance: float
    delay: float  # the median, in days
    launches_differ: float

    @property
    def n(self):
        return len(self.people)

    @property
    def ids(self):
        return self.people["id"].to_numpy()

    def ties(self):
        ids = self.ids
        return pd.DataFrame(
            {"source": ids[self.senders], "target": ids[self.receivers], "calls": self.calls}
        )

    def network(self):
        """What the company knows."""
        return kboost.read_network(self.ties(), nodes=self.people, name="company")

    def true_network(self, appeal=1.0):
        """The true probabilities, and the options that go with them."""
        rate = appeal * self.rate
        table = self.ties().drop(columns="calls")
        table = table.assign(p=-np.expm1(-rate), p_boosted=-np.expm1(-self.beta * rate))
        alone = appeal * self.alone
        options = {
            "organic": dict(zip(self.ids, -np.expm1(-alone), strict=True)),
            "organic_boosted": dict(
                zip(self.ids, -np.expm1(-self.alone_beta * alone), strict=True)
            ),
            "acceptance": self.acceptance,
        }
        return kboost.read_network(table, nodes=self.people, name="truth"), options

    def numbers(self, labels):
        return pd.Index(self.ids).get_indexer(list(labels))

    def draw_appeal(self, random):
        return random.lognormal(-(self.launches_differ**2) / 2, self.launches_differ)

    def play(self, seeds, boosted, random, appeal=1.0, seeded_on=0.0, boosted_on=0.0):
        """The day on which each person buys, or infinity. `seeds` and `boosted` are numbers.

        It uses the same random numbers whoever gets an offer, so that campaigns can be paired. A
        coupon adds a second, independent chance to each try, which counts only once it is there.
        """
        n, m = self.n, len(self.rate)
        coupon_on, offer_on = np.full(n, np.inf), np.full(n, np.inf)
        coupon_on[boosted], offer_on[seeds] = boosted_on, seeded_on
        start = self._first_hit(appeal * self.alone, 12.0, random)
        extra = self._first_hit(appeal * self.alone * (self.alone_beta - 1), 12.0, random)
        start = np.minimum(start, np.where(extra >= coupon_on, extra, np.inf))
        taking_part = np.where(random.random(n) < self.acceptance, offer_on, np.inf)
        start = np.minimum(start, taking_part + random.exponential(0.5, n))
        waits = self._first_hit(appeal * self.rate, self.delay, random)
        extra = self._first_hit(appeal * self.rate * (self.beta - 1), self.delay, random)
        counts = np.isfinite(extra) & np.isfinite(coupon_on[self.receivers])
        counts_from_start = counts & (coupon_on[self.receivers] == 0)
        late = np.flatnonzero(counts & ~counts_from_start)
        waits = np.where(counts_from_start, np.minimum(waits, extra), waits)
        assert len(waits) == m
        days = self._arrivals(start, waits)
        while True:  # a late coupon's chance counts if it comes after the coupon
            arrivals = days[self.senders[late]] + extra[late]
            sooner = (arrivals >= coupon_on[self.receivers[late]]) & (
                arrivals < days[self.receivers[late]]
            )
            if not sooner.any():
                return days
            first = np.flatnonzero(sooner)[arrivals[sooner].argmin()]
            start[self.receivers[late[first]]] = arrivals[first]
            days = self._arrivals(start, waits)

    def play_on(self, days, today, seeds, boosted, random, appeal=1.0):
        """A fresh future for a campaign whose `days` are known before the time `today`.

        `seeds` get their offer today, and earlier ones have answered. All `boosted` have a coupon.
        """
        days = np.where(days < today, days, np.inf)
        has_coupon = np.isin(np.arange(self.n), boosted)
        alone = appeal * self.alone * np.where(has_coupon, self.alone_beta, 1)
        start = self._first_hit(alone, 12.0, random, after=today)
        takes_part = np.isin(np.arange(self.n), seeds) & (random.random(self.n) < self.acceptance)
        answers = np.where(takes_part, today + random.exponential(0.5, self.n), np.inf)
        rates = appeal * self.rate * np.where(has_coupon[self.receivers], self.beta, 1)
        tried_for = np.maximum(today - days[self.senders], 0)
        waits = self._first_hit(rates, self.delay, random, after=tried_for)
        return self._arrivals(np.minimum.reduce([days, start, answers]), waits)

    def _first_hit(self, rates, median, random, after=0.0):
        from scipy.special import ndtr, ndtri

        waits, resistance = np.full(len(rates), np.inf), random.standard_exponential(len(rates))
        with np.errstate(divide="ignore"):
            resistance += rates * ndtr(np.log(np.divide(after, median)) / 0.8)
        hit = resistance < rates
        waits[hit] = median * np.exp(0.8 * ndtri(resistance[hit] / rates[hit]))
        return waits

    def _arrivals(self, start, waits):
        live, starters = np.isfinite(waits), np.flatnonzero(np.isfinite(start))
        tails = np.append(self.senders[live], np.full(len(starters), self.n))
        heads = np.append(self.receivers[live], starters)
        lengths = np.append(waits[live], start[starters]) + 1e-9
        return dijkstra(csr_array((lengths, (tails, heads)), (self.n + 1,) * 2), indices=self.n)[
            :-1
        ]

    def buyers(self, campaigns, runs, seed=0, appeal=1.0):
        """Each person's true chance of buying in each (seeds, boosted), from paired runs."""
        chances = np.zeros((len(campaigns), self.n))
        for run in range(runs):
            for row, (seeds, boosted) in enumerate(campaigns):
                random = np.random.default_rng([seed, run])
                chances[row] += np.isfinite(self.play(seeds, boosted, random, appeal)) / runs
        return chances

    def log_of(self, days, item, first_day):
        buyers = np.flatnonzero(days < DAYS)
        dates = first_day + pd.to_timedelta(np.floor(days[buyers]), unit="D")
        return pd.DataFrame(
            {"user": self.ids[buyers], "item": item, "time": dates.strftime("%Y-%m-%d")}
        )

    def history(self, launches, seed=0, seeds=20, coupons=0.2):
        """The log and the offers of launches whose seeds and coupons were drawn by lot."""
        random = np.random.default_rng([seed, 1])
        logs, offers = [], []
        for launch in range(launches):
            item = f"launch {launch + 1}"
            first_day = FIRST_DAY + pd.Timedelta(days=launch * DAYS_APART)
            chosen = random.permutation(self.n)[: seeds + round(coupons * self.n)]
            days = self.play(chosen[:seeds], chosen[seeds:], random, self.draw_appeal(random))
            logs.append(self.log_of(days, item, first_day))
            kinds = ["seed"] * seeds + ["coupon"] * (len(chosen) - seeds)
            table = {"user": self.ids[chosen], "item": item, "offer": kinds}
            offers.append(pd.DataFrame(table | {"time": first_day.strftime("%Y-%m-%d")}))
        return pd.concat(logs, ignore_index=True), pd.concat(offers, ignore_index=True)


def company(
    seed,
    people=3000,
    ties_each=7.3,
    *,
    convinces=None,
    alone=None,
    beta=None,
    people_differ=0.5,
    segments_differ=0.4,
    launches_differ=0.15,
    same_segment=0.5,
    acceptance=None,
):
    """A buyer convinces 0.3 to 0.8 others, 0.5 to 4% buy alone, and β is 1.5 to 2.5."""
    random = np.random.default_rng([seed, 0])
    drawn = random.uniform((0.3, 0.005, 1.5, 0.4), (0.8, 0.04, 2.5, 0.9))
    given = (convinces, alone, beta, acceptance)
    convinces, alone, beta, acceptance = (
        own if own is not None else default for own, default in zip(given, drawn, strict=True)
    )
    segment = random.integers(3, size=people)
    senders, receivers = _ties(random, segment, round(people * ties_each / 2), same_segment)
    calls = np.ceil(random.lognormal(1, 1, len(senders))).astype(int)

    def effects(size):
        return random.lognormal(0, people_differ, size)

    def by_segment():
        return random.lognormal(0, segments_differ, 3)[segment]

    degree = np.bincount(receivers, minlength=people)
    rate = (
        calls / (calls + 8) * degree[receivers] ** -random.uniform(0.1, 0.7) * effects(len(calls))
    )
    rate *= (by_segment() * effects(people))[senders] * (by_segment() * effects(people))[receivers]
    # A buyer was mostly won along a tie, and so has more ties than most people have.
    inflow, outflow = (np.bincount(ends, rate, people) for ends in (receivers, senders))
    rate *= convinces / np.average(outflow, weights=inflow)
    unprompted = by_segment() * effects(people)
    table = pd.DataFrame(
        {
            "id": [f"C{number:06d}" for number in range(people)],
            "segment": SEGMENTS[segment],
            "region": REGIONS[random.integers(4, size=people)],
            "age": random.integers(18, 80, people),
        }
    )
    return Company(
        people=table,
        senders=senders,
        receivers=receivers,
        calls=calls,
        rate=rate,
        alone=unprompted * alone / unprompted.mean(),
        beta=beta,
        alone_beta=random.uniform(1, 1.6),
        acceptance=acceptance,
        delay=random.uniform(2, 5),
        launches_differ=launches_differ,
    )


def _ties(random, segment, pairs, same_segment):
    """Ties that run both ways, with a long tail of degrees."""
    people = len(segment)
    activity = random.lognormal(0, 0.8, people)
    one, other = random.choice(people, (2, pairs), p=activity / activity.sum())
    alike = random.random(pairs) < same_segment
    for group in range(3):
        members, wanted = np.flatnonzero(segment == group), alike & (segment[one] == group)
        chances = activity[members] / activity[members].sum()
        other[wanted] = random.choice(members, wanted.sum(), p=chances)
    keys = np.unique(np.append(one * people + other, other * people + one))
    keys = keys[keys // people != keys % people]
    return keys // people, keys % people
