"""Holding a launch against its forecast, and setting up its second wave."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from kboost.engine.runtime.executors import open_workers
from kboost.fitting.tracking.campaign import Campaign
from kboost.fitting.tracking.courses import courses_of, tally_for
from kboost.fitting.tracking.futures import as_forecast, from_today
from kboost.fitting.tracking.learning import before_launch, updated_model
from kboost.fitting.tracking.offers import accounts_of, holders, left_of, offers_in, whole_budget
from kboost.fitting.tracking.purchases import Purchases, read_purchases
from kboost.fitting.tracking.result import Track
from kboost.io.nodes.chances import with_chances_read
from kboost.io.nodes.money import read_amount
from kboost.io.revise import load_scenario, revised
from kboost.io.scenario import Scenario
from kboost.model.campaign.under_way import Situation, nodes_with_ids
from kboost.model.errors import InputError
from kboost.model.fitted.parameters import BETA, FRIENDS, FittedModel
from kboost.model.fitted.running import NEVER, Offer, Running
from kboost.model.ingest.roles import Columns
from kboost.model.intent.declared import with_rules_applied
from kboost.model.intent.matching import Matching
from kboost.model.intent.people import id_of
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.prediction.networks import with_model
from kboost.model.prediction.rates import Predictor
from kboost.model.probabilities import DEFAULT_BETA
from kboost.model.progress import Progress, part_of, silent
from kboost.model.settings import Settings
from kboost.model.uncertainty.draws import of_outcomes
from kboost.text.amounts import count

OVER = 0.02  # a campaign is over when no more than this share of its buyers is still to come
NEEDS_A_FIT = (
    "Tracking needs a model that is fitted to a log, which says how soon purchases follow."
)
FIRST_FIT = (
    "This very log can give a first one. Write the offers with “kboost show PLAN.kboost --output "
    "offers.csv”, and run “kboost fit PLAN.kboost LOG --offers offers.csv --output model.kboost”. "
    "A plan that is made on model.kboost can then be tracked."
)
_OF_THE_PLAN_ALONE = {"seeds": (), "must_seed": (), "must_boost": (), "own_set": ()}


def track(
    scenario: Any,
    log: Any,
    *,
    today: Any = None,
    launched: Any = None,
    item: str | None = None,
    columns: Columns | None = None,
    groups: str | None = None,
    budget: float | None = None,
    network: Any = None,
    nodes: Any = None,
    random_seed: int | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Track:
    """Hold a launch's purchases against its forecast, learn from them, and see what is left.

    Args:
        scenario: a scenario or its file, with a plan on a fitted network. The plan is taken as the
            offers that were made. In a second wave's scenario, they were made when it was tracked.
        log: the purchases so far, as a file or a data frame with a user and a time.
        today: up to when the log is complete. By default, its last time.
        launched: when the offers went out. By default, at the log's first time.
        item: the launch, if the log has several. By default, the one that began last.
        columns: the log's column for each role, where it should not be guessed.
        groups: a node attribute, whose values are tracked too. By default, the plan's.
        budget: that of all waves together, if it is not the plan's.
        network, nodes: newer files, as `load_scenario` takes them.

    The other options are those of `boost`.

    Returns:
        Its `status`, where it will end, what it has spent, and in `scenario` the second wave.

    >>> import kboost
    >>> network = kboost.read_network([(n, n + 1) for n in range(40)], probability=0.5)
    >>> log = "user,time\\n" + "".join(f"{n},{n}\\n" for n in range(30))
    >>> network = kboost.fit(network, log.encode(), backtest=False).network
    >>> plan = kboost.plan(network, 10, seed_cost=10, boost_cost=50)
    >>> so_far = f"user,time\\n{plan.seeds[0]},0".encode()
    >>> tracked = kboost.track(kboost.Scenario(network, plan=plan), so_far, budget=20)
    >>> tracked.status, tracked.plan().cost
    ('on track', 10.0)
    """
    progress = progress or silent
    progress(0, "Reading the log")
    scenario = _as_planned(scenario if isinstance(scenario, Scenario) else load_scenario(scenario))
    offers = offers_in(scenario)
    budget = whole_budget(scenario) if budget is None else _checked_budget(budget)
    if network is not None or nodes is not None:
        scenario, offers = _on_newer_files(scenario, offers, network, nodes)
    settings = scenario.settings
    settings = settings if groups is None else replace(settings, groups=groups)
    seed = settings.random_seed if random_seed is None else random_seed
    options = settings.options(random_seed=seed, threads=threads, scheduler=scheduler)
    purchases = read_purchases(
        scenario.network, log, columns=columns, item=item, launched=launched, today=today
    )
    campaign, running, notes = _campaign(scenario.network, options, offers, purchases)

    people, situation = campaign.network, campaign.situation
    names, tally = tally_for(people, campaign.model, situation.now, settings.groups)
    holder = holders(people, offers)
    with open_workers(options.threads, options.scheduler) as workers:
        predictor = Predictor(campaign.model, people)
        forecasts = as_forecast(campaign, predictor, tally, workers, part_of(progress, 0.05, 0.35))
        model, changes = updated_model(campaign, predictor, workers, part_of(progress, 0.35, 0.6))
        part = part_of(progress, 0.6, 1)
        futures = from_today(campaign, Predictor(model, people), tally, holder, workers, part)
    place_of_today = int(np.searchsorted(tally.periods, situation.now - 1))
    actual = tally.of(campaign, situation.bought)
    everyone, courses = courses_of(names, place_of_today, actual, forecasts, futures.counts)

    can_redeem = (holder >= 0) & ~campaign.is_customer[holder]
    bought = np.where(can_redeem, situation.bought[holder], -1)
    accounts = accounts_of(offers, bought, futures.redeems, settings.overspend)
    left = None if budget is None else left_of(budget, sum(x.committed for x in accounts.offers))
    model = replace(model, running=replace(running, offers=accounts.offers, budget=budget))
    to_come = everyone.final.mean - everyone.actual
    is_late = situation.now >= model.delays[FRIENDS].cuts[-1]
    if scenario.settings.spend_at_least or scenario.settings.spend_at_most:
        settings = scenario.settings  # its groups belong to its rules
    return Track(
        scenario=_second_wave(scenario, model, replace(settings, budget=left)),
        item=purchases.item,
        launched=purchases.clock.show(purchases.launched),
        today=purchases.clock.show(purchases.today),
        time=float((situation.now - 1) * model.period.in_units),
        is_over=bool(is_late or to_come < OVER * everyone.actual),
        added=of_outcomes(futures.added),
        spent=accounts.spent,
        coupons_out=accounts.coupons_out,
        liability=accounts.liability,
        budget=budget,
        reserved=accounts.reserved,
        left=left,
        changes=changes,
        groups=courses,
        notes=[*scenario.revision, *purchases.notes, *notes],
        warnings=list(purchases.warnings),
        _times=tally.periods * model.period.in_units,
        _everyone=everyone,
        _grouped_by=groups or settings.groups,
    )


def _as_planned(scenario: Scenario) -> Scenario:
    """Check that it can be tracked, and gather in its settings all that the plan was given."""
    network, settings = scenario.network, scenario.settings
    if network.fitted is None or not network.fitted.delays:
        has = "assumed probabilities" if network.probability != "file" else "no fitted model"
        has = has if network.fitted is None else "a fit to one total only"
        raise InputError(f"{NEEDS_A_FIT} This scenario has {has}. {FIRST_FIT}")
    result = scenario.plan or next(iter(scenario.results), None)
    if result is not None and settings == Settings():  # it was put together in Python
        settings = result._settings
    is_assumed = BETA not in network.fitted.factors and network.beta == DEFAULT_BETA
    if settings.beta is None and not is_assumed:
        settings = replace(settings, beta=network.beta)
    if settings.diffusion != "cascade" or settings.variant != "receptive":
        raise InputError(
            "The fit knows when people buy only in the independent cascade, with boosts that make "
            "them easier to convince. This plan was made under another model, so it has no "
            "forecast by day to be held against."
        )
    return replace(scenario, settings=settings)


def _checked_budget(given: Any) -> float:
    budget = read_amount(given, "The budget") if isinstance(given, str) else given
    return Settings(budget=budget, boost_cost=0).terms().budget


def _on_newer_files(
    scenario: Scenario, offers: tuple[Offer, ...], edges: Any, nodes: Any
) -> tuple[Scenario, tuple[Offer, ...]]:
    newer = revised(scenario, edges, nodes)
    new_id = Matching.between(scenario.network, newer.network).new_id
    return newer, tuple(replace(offer, person=new_id(offer.person)) for offer in offers)


def _campaign(
    network: Network, options: Options, offers: tuple[Offer, ...], purchases: Purchases
) -> tuple[Campaign, Running, list[str]]:
    """The campaign as it stands, the same by people's ids, and notes on what was assumed."""
    assert network.fitted is not None
    network = with_model(network, before_launch(network.fitted))
    options = with_chances_read(with_rules_applied(options, network), network)
    given = network.nodes_of(options.customers, "customer")
    customers = np.union1d(given, purchases.earlier_buyers).astype(np.int32)
    is_customer = np.isin(np.arange(network.n), customers)
    running = Running(
        item=purchases.item,
        launched=purchases.launched,
        today=purchases.today,
        now=purchases.now,
        buyers=(),
        bought=np.zeros(0, np.int64),
        offers=offers,
        earlier_buyers=tuple(id_of(network, node) for node in purchases.earlier_buyers.tolist()),
    )
    seeded = Situation.of(network, running).seeded
    takes_part = np.where(seeded < purchases.now, seeded, NEVER)
    bought = np.where(is_customer, takes_part, purchases.bought)
    buyers = np.flatnonzero(bought < NEVER)
    ids = tuple(id_of(network, node) for node in buyers.tolist())
    running = replace(running, buyers=ids, bought=bought[buyers])
    in_place = replace(running, offers=tuple(offer for offer in offers if offer.is_free))
    campaign = Campaign(
        network=network,
        options=replace(options, customers=tuple(network.labels_of(customers))),
        situation=Situation.of(network, running),
        baseline=Situation.of(network, in_place),
        is_customer=is_customer,
    )

    notes = []
    if repeats := int(np.count_nonzero((purchases.bought < NEVER) & (bought == NEVER))):
        notes.append(f"Left out {count(repeats, 'purchase')} by people who were customers already.")
    if seeds := int(np.count_nonzero(is_customer & (bought < NEVER))):
        notes.append(
            f"No log shows whether a customer passes it on, so {count(seeds, 'such seed')} "
            f"{'is' if seeds == 1 else 'are'} taken to have done so."
        )
    if gone := len(offers) - len(nodes_with_ids(network, (offer.person for offer in offers))):
        notes.append(f"{count(gone, 'offer')} went to people who have left the network.")
    if options.deadline is not None:
        notes.append("These figures run to the campaign's end, whatever the plan's deadline.")
    return campaign, running, notes


def _second_wave(scenario: Scenario, model: FittedModel, settings: Settings) -> Scenario:
    """The offers that were made are in the model now, and so leave the settings."""
    return Scenario(
        with_model(scenario.network, model),
        replace(settings, **_OF_THE_PLAN_ALONE),  # type: ignore[arg-type]
        _intent=scenario._intent.without(_OF_THE_PLAN_ALONE),
        _recipe=scenario._recipe and replace(scenario._recipe, fitted=model),
    )
