"""Learning probabilities from past launches, with checks of how far to believe them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from kboost.engine.runtime.executors import open_workers
from kboost.fitting.calibration import calibrated_model
from kboost.fitting.steps import backtested, fitted_model, study_of
from kboost.io.read import read_network
from kboost.methods.context import open_context
from kboost.model.checks import whole_number
from kboost.model.errors import InputError
from kboost.model.fitted.findings import Backtest, Check, Effect, Findings
from kboost.model.ingest.roles import Columns
from kboost.model.network import Network
from kboost.model.options import Options, SharedOptions
from kboost.model.prediction.networks import with_model
from kboost.model.problem import Labels, Numbers
from kboost.model.progress import Progress, part_of, silent
from kboost.model.summarised import Summarised
from kboost.model.uncertainty.estimate import Estimate

KNOWN_OF_A_TOTAL = ("already_boosted", "organic", "acceptance", "customers")


@dataclass(frozen=True, eq=False)
class Fit(Summarised):
    """A model of how purchases spread, and how its checks came out. `fit` returns one.

    Each figure is an `Estimate`, or None where the history cannot tell.

    Attributes:
        network: The network with the fitted probabilities. Every call takes it, and then gives a
            `forecast`.

    Examples:
        >>> import kboost
        >>> network = kboost.read_network([(n, n + 1) for n in range(40)], probability=0.5)
        >>> log = "user,time\\n" + "".join(f"{n},{n}\\n" for n in range(30))
        >>> fitted = kboost.fit(network, log.encode(), backtest=False)
        >>> fitted.by_friends.mean > 0.8, fitted.beta
        (True, None)
    """

    network: Network

    @property
    def _findings(self) -> Findings:
        assert self.network.fitted is not None
        return self.network.fitted.findings

    @property
    def by_friends(self) -> Estimate | None:
        """The share of the past purchases that the model credits to friends."""
        return self._findings.by_friends

    @property
    def beta(self) -> Estimate | None:
        """A coupon's strength β, as a mean over all people."""
        return self._findings.beta

    @property
    def organic(self) -> Estimate | None:
        """The mean chance of buying with no friend's doing, in the course of a launch."""
        return self._findings.organic

    @property
    def acceptance(self) -> Estimate | None:
        """The mean chance that a seed takes part."""
        return self._findings.acceptance

    @property
    def effects(self) -> list[Effect]:
        """What matters: each has a `trait`, what it works `on`, and the `ratio` that it makes."""
        return list(self._findings.effects)

    @property
    def backtest(self) -> Backtest | None:
        """The `actual` purchases that were held out, their `forecast`, and `friends_help`."""
        return self._findings.backtest

    @property
    def checks(self) -> list[Check]:
        """Each has a `name`, a `verdict` (passed, unclear or failed), a `finding` and `advice`."""
        return list(self._findings.checks)

    @property
    def warnings(self) -> list[str]:
        """Sentences on each check that did not pass, and on doubts about the reading."""
        return list(self._findings.warnings)

    def to_dict(self) -> dict[str, Any]:
        assert self.network.fitted is not None
        traits = [trait.name for trait in self.network.fitted.traits]
        return self._findings.to_dict() | {"traits": traits}


def fit(
    network: Network,
    log: Any = None,
    *,
    offers: Any = None,
    columns: Columns | None = None,
    offer_columns: Columns | None = None,
    traits: Iterable[str] | None = None,
    until: Any = None,
    backtest: bool = True,
    seeds: Labels | None = None,
    reached: int | None = None,
    already_boosted: Labels | None = None,
    organic: Numbers = None,
    acceptance: Numbers = None,
    customers: Labels | None = None,
    random_seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Fit:
    """Learn from past launches who convinces whom, who buys unprompted, and what offers do.

    Args:
        network: as from `read_network`. Its ties must include people who did not buy.
        log: the purchases, as a file or a data frame with a user, a time, and an item if there were
            several launches. A row without a time is someone who never bought.
        offers: a table of user, item, offer ("seed", or "boost" or "coupon") and perhaps time.
        columns, offer_columns: the column for each role, where it should not be guessed.
        traits: the node attributes that may matter. By default, all that make sense.
        until: when observation ended. By default, at the log's last time.
        backtest: whether to check the model on purchases that are held out, which takes about
            half as long again.
        seeds, reached: with no log, a past campaign's seeds, and how many it reached, the seeds
            included. The fit then finds the one scale of the assumed probabilities that gives it.
        already_boosted, organic, acceptance, customers: with no log, what else is known of that
            campaign. They are not part of the model, so give them to later calls too.

    The other options are those of `boost`.

    Returns:
        The figures, the checks, and in `network` the model to plan on.

    >>> import kboost
    >>> network = kboost.read_network([(n, n + 1) for n in range(40)], probability=0.5)
    >>> log = "user,time\\n" + "".join(f"{n},{n}\\n" for n in range(30))
    >>> fitted = kboost.fit(network, log.encode(), backtest=False)
    >>> fitted.network.probability
    'fitted'
    """
    options, progress = Options.among(locals()), progress or silent
    network = network if isinstance(network, Network) else read_network(network)
    if log is None:
        return _fit_to_total(network, seeds, reached, options, progress)
    of_total = (seeds, reached, already_boosted, organic, acceptance, customers)
    if any(given is not None for given in of_total):
        raise InputError(
            "A fit takes either a log, or else the seeds and the total of one past campaign. "
            "With a log, give the seeds and the coupons as offers."
        )
    with open_workers(options.threads, options.scheduler) as workers:
        progress(0, "Reading the history")
        study = study_of(
            network,
            log,
            traits=traits,
            random_seed=options.random_seed,
            offers=offers,
            columns=columns,
            offer_columns=offer_columns,
            until=until,
        )
        share = 0.6 if backtest else 1.0
        model = fitted_model(study, workers, part_of(progress, 0, share))
        if backtest:
            model = backtested(study, model, workers, part_of(progress, share, 1))
    return Fit(with_model(network, model))


def _fit_to_total(
    network: Network,
    seeds: Labels | None,
    reached: int | None,
    options: Options,
    progress: Progress,
) -> Fit:
    if seeds is None or reached is None:
        raise InputError(
            "A fit needs a log of who bought when. Without one, give a past campaign's seeds and "
            "how many it reached, as in: --seeds Ann,Bo --reached 120"
        )
    reached = whole_number(reached, "The number reached")
    if network.fitted is not None:
        network = network.with_probability("weighted-cascade")
    with open_context(network, seeds, options) as context:
        return Fit(with_model(network, calibrated_model(network, context, reached, progress)))


def overruling(options: SharedOptions) -> dict[str, Any]:
    """The options that are set and that overrule a fit's values, each with its default."""
    names = ("beta", "organic", "organic_boosted", "acceptance", "scale")
    defaults = {name: getattr(SharedOptions, name) for name in names}
    return {name: usual for name, usual in defaults.items() if getattr(options, name) != usual}
