"""The main methods against the paper's baselines, on the same fresh cascades."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from kboost.methods.choose.registry import METHODS, choose, method_for, title_of
from kboost.methods.context import open_context
from kboost.methods.measure.paired import leads_over, sure_sign, unpaired_lead
from kboost.methods.measure.scoring import score
from kboost.methods.measure.shortfall import why_nothing_to_gain, why_short
from kboost.model.checks import whole_number
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels, Numbers, Problem, Values
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import Estimate, Result
from kboost.studies.tables import table_of
from kboost.text.amounts import amount, count, gain, percent
from kboost.text.names import listed

if TYPE_CHECKING:
    import pandas as pd

BASELINES = tuple(name for name, method in METHODS.items() if method.baseline)
USUAL_METHODS = ("prr-boost", "prr-boost-lb", "ascent", *BASELINES)


@dataclass(frozen=True, eq=False, kw_only=True)
class CompareResult(Result):
    """What each method's set adds to the spread. The mappings are by the method's name.

    Attributes:
        k: The number of boosts allowed.
        methods, boosted: Each method's boost, and its set.
        seconds: What each spent on choosing.
        spread_before: The spread with no boosts.
        runs: The cascades that every set met; 0 where the figures are exact.
        unit: What the figures count, "people" or "value".
        notes: Sentences on anything that a reader should know.
        behind: How much less each gains than the top method, from their difference in each cascade.

    Examples:
        >>> import kboost
        >>> network = kboost.read_network("figure-1")
        >>> kboost.compare(network, ["s"], 1, methods=["prr-boost", "exact"]).leaders
        ['prr-boost', 'exact']
    """

    k: int
    methods: dict[str, Estimate]
    seconds: dict[str, float]
    boosted: dict[str, list[str]] = field(repr=False)
    spread_before: Estimate
    runs: int
    unit: str = "people"
    notes: list[str] = field(default_factory=list)
    behind: dict[str, Estimate] = field(default_factory=dict, repr=False)

    @property
    def leaders(self) -> list[str]:
        """The method with the largest boost, and those too close to it to tell apart."""
        top = max(self.methods.values(), key=lambda boost: boost.mean)
        return [
            name
            for name, boost in self.methods.items()
            if sure_sign(self.behind.get(name) or unpaired_lead(top, boost), top.mean) <= 0
        ]

    def summary(self) -> str:
        """The finding in a sentence or two."""
        leaders = self.leaders
        top = self.methods[leaders[0]]
        if not any(boost.high for boost in self.methods.values()):
            return " ".join(["No method gains anything.", *self.notes[:1]])
        if not any(boost.mean for boost in self.methods.values()):
            return f"No method gained anything in {count(self.runs, 'simulated campaign')}."
        title, lead = title_of(leaders[0]), f"With {count(self.k, 'boost')},"
        sure = self._origin.interval(top, exact=not self.runs)
        reach = f"reaches {gain(top, self.unit)} on average ({sure})"
        if len(self.methods) == 1:
            return f"{lead} {title} {reach}."
        tie = "too close to tell apart" if self.runs else "exactly level"
        if len(leaders) == len(self.methods):
            return f"{lead} the methods are {tie}: {title} {reach}."
        if len(leaders) == 1:
            return f"{lead} {title} does best: it {reach}. {self._about_the_rest(top)}"
        names = listed([title_of(name) for name in leaders])
        return f"{lead} {names} lead, {tie}: {title} {reach}. {self._about_the_rest(top)}"

    def to_frame(self) -> pd.DataFrame:
        """One row for each method. `boosted` names its picks, with semicolons between them."""
        return table_of(
            {
                "method": name,
                "k": self.k,
                "boosts_used": len(self.boosted[name]),
                "boost": boost,
                "seconds": self.seconds[name],
                "boosted": self.boosted[name],
            }
            for name, boost in self.methods.items()
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "k": self.k,
            "methods": {name: boost.to_dict() for name, boost in self.methods.items()},
            "seconds": self.seconds,
            "boosted": self.boosted,
            "leaders": self.leaders,
            "spread_before": self.spread_before.to_dict(),
            "exact": self.runs == 0,
            "runs": self.runs,
            "notes": self.notes,
        }

    def _about_the_rest(self, top: Estimate) -> str:
        leaders = self.leaders
        rest, who = [name for name in self.methods if name not in leaders], "The next best"
        if set(BASELINES) & set(rest) and not set(BASELINES) & set(leaders):
            rest, who = [name for name in rest if name in BASELINES], "The best rule of thumb"
        name = max(rest, key=lambda name: self.methods[name].mean)
        boost = self.methods[name]
        less = percent(1 - boost.mean / top.mean)
        return f"{who}, {title_of(name)}, gains {amount(boost)}, which is {less} less."


def compare(
    network: Network,
    seeds: Labels,
    k: int,
    *,
    methods: Iterable[str] | None = None,
    epsilon: float = 0.5,
    runs: int | None = None,
    beta: Numbers | None = None,
    variant: str = "receptive",
    eligible: Labels | None = None,
    values: Values | None = None,
    already_boosted: Labels | None = None,
    customers: Labels | None = None,
    organic: Numbers | None = None,
    organic_boosted: Numbers | None = None,
    acceptance: Numbers | None = None,
    scale: float = 1.0,
    deadline: int | str | None = None,
    diffusion: str = "cascade",
    random_seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> CompareResult:
    """Let several methods choose k boosts, and score every choice on the same fresh cascades.

    Args:
        network: as from `read_network`.
        seeds: the labels of those who start the campaign.
        k: the most nodes that each method may boost.
        methods: names that `boost` takes. By default PRR-Boost, PRR-Boost-LB, ascent and the
            paper's four baselines, as far as they hold for the model.

    The other options are those of `boost`.

    Returns:
        Each method's set, boost and time, and the `leaders` among them.

    >>> import kboost
    >>> result = kboost.compare(kboost.read_network("figure-1"), ["s"], 1)
    >>> round(result.methods["prr-boost"].mean, 2)
    0.22
    """
    k, options, progress = whole_number(k, "k"), Options.among(locals()), progress or silent
    runs = options.runs
    results, seconds, sets = {}, {}, {}
    remarks: dict[str, list[str]] = {}
    with open_context(network, seeds, options) as context:
        names, left_out = _methods_for(context.problem, methods)
        for done, name in enumerate(names):
            title = title_of(name)
            part = part_of(progress, 0.9 * done / len(names), 0.9 * (done + 1) / len(names), title)
            unprepared = context.on(context.problem)  # each method pays for its own preparation
            choice = choose(unprepared, name, k, part_of(part, 0, 0.5))
            seconds[name], sets[name] = choice.seconds, choice.nodes
            results[name] = score(context, choice.nodes, part_of(part, 0.5, 1), runs=runs).result
            runs = results[name].runs or None
            for remark in why_short(context, k, choice) + choice.notes:
                remarks.setdefault(remark, []).append(title)
        ranked = sorted(names, key=lambda name: -results[name].boost.mean)
        contest = [sets[name] for name in ranked], [results[name].boost for name in ranked]
        leads = leads_over(context, *contest, runs or 0, part_of(progress, 0.9, 1))
        notes = [
            f"{'Each method' if len(titles) == len(names) > 1 else listed(titles)}: {remark}"
            for remark, titles in remarks.items()
        ]
        if not context.can_gain:
            notes = [why_nothing_to_gain(context)]
        return CompareResult(
            k=k,
            methods={name: result.boost for name, result in results.items()},
            seconds=seconds,
            boosted={name: result.boosted for name, result in results.items()},
            spread_before=results[names[0]].spread_before,
            runs=runs or 0,
            unit=options.unit,
            behind=dict(zip(ranked, leads, strict=True)),
            notes=notes + left_out + context.problem.notes,
            _settings=results[names[0]]._settings,
            _origin=results[names[0]]._origin,
        )


def _methods_for(problem: Problem, methods: Iterable[str] | None) -> tuple[list[str], list[str]]:
    """Their names, and notes on the usual ones that cannot serve this problem."""
    if methods is None:
        obstacles = {name: METHODS[name].obstacle(problem) for name in USUAL_METHODS}
        notes = [
            f"{title_of(name)} {why}, so it is left out." for name, why in obstacles.items() if why
        ]
        return [name for name, why in obstacles.items() if not why], notes
    if isinstance(methods, str) or not isinstance(methods, Iterable):
        methods = [methods]
    if names := list(dict.fromkeys(method_for(name, problem).name for name in methods)):
        return names, []
    raise InputError("No methods were given. Name at least one to compare.")
