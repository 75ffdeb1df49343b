"""A command's network and settings, from its flags and from a scenario file if it names one."""

from argparse import Namespace
from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

from kboost.cli.sources import starting_scenario
from kboost.cli.summaries import network_facts, warn_of_doubts
from kboost.io.nodes.chances import read_chances
from kboost.io.nodes.lists import read_people, read_values
from kboost.io.nodes.money import read_amount, typed_amount_notes
from kboost.io.nodes.prices import read_cost
from kboost.io.read import read_network
from kboost.io.revise import load_scenario
from kboost.io.samples import SAMPLES
from kboost.io.scenario import EXTENSION, Scenario, is_scenario
from kboost.model.attributes import attributes_sentence
from kboost.model.campaign.people import needs_seeds
from kboost.model.campaign.per_person import QUANTITIES
from kboost.model.errors import InputError
from kboost.model.ingest.roles import PRICES, Columns
from kboost.model.intent.declared import LISTS
from kboost.model.intent.meant import chosen_on
from kboost.model.network import Network
from kboost.model.options import Terms
from kboost.model.progress import Progress
from kboost.model.settings import Settings

Result = TypeVar("Result", bound=Any)

_COST_FLAGS = {"boost_cost": "boost", "seed_cost": "seed", "redeem_cost": "redeemed coupon"}
_MONEY_FLAGS = ("budget", "revenue")
# A flag with the name of a setting sets it. These have to be read first.
_READ_FLAGS = {*LISTS, *_COST_FLAGS, *_MONEY_FLAGS, *QUANTITIES, "values"}
_SETTINGS = {field.name for field in fields(Settings)}
# The settings that leave a stored plan, or stored boosts, as true as they were.
_ONLY_FOR_BOOSTS = {"k", "method", "certify", "own_set", "wanted_gain"}
_ONLY_FOR_PLANS = {field.name for field in fields(Terms)} - {"groups"} | {"keep_seeds"}


@dataclass(frozen=True)
class Request:
    arguments: Namespace
    work: Scenario  # the network and the settings, with all flags applied
    stored: Scenario | None  # the one that was given as the network
    progress: Progress
    notes: tuple[str, ...] = ()  # on what newer files changed, on strangers, and on guesses

    @classmethod
    def of(cls, arguments: Namespace, progress: Progress) -> "Request":
        progress(0, "Reading the network")
        stored = load_scenario(arguments.network) if is_scenario(arguments.network) else None
        flags = _given_settings(arguments)
        work = starting_scenario(arguments, stored, replaced=flags)
        warn_of_doubts(work.network)
        notes = list(work.revision)
        chosen = {name: flags[name] for name in flags.keys() - _READ_FLAGS}
        chosen |= _read_settings(
            flags, PRICES.parse(arguments.price_column) or {}, work.network, notes
        )
        work = _with_settings(work, chosen)
        work = replace(work, network=read_network(work.network, beta=work.settings.common_beta))
        if not any(path.lower().endswith(EXTENSION) for path in arguments.output or ()):
            work = replace(work, _recipe=None)  # its files can be large
        return cls(arguments, work, stored, progress, tuple(notes))

    @property
    def network(self) -> Network:
        return self.work.network

    @property
    def settings(self) -> Settings:
        return self.work.settings

    @property
    def facts(self) -> dict[str, Any]:
        """The JSON keys that say what a result was computed on."""
        return {"network": network_facts(self.network), "revision": list(self.work.revision)}

    def changed(self, **settings: Any) -> "Request":
        return replace(self, work=_with_settings(self.work, settings))

    def noted(self, result: Result) -> Result:
        """A result with this request's notes before its own."""
        return replace(result, notes=list(dict.fromkeys([*self.notes, *result.notes])))

    def scenario(self) -> Scenario:
        """The work so far. Of a stored scenario it keeps whatever the flags have not outdated."""
        if (old := self.stored) is None:
            return self.work
        before = old.network.with_beta(old.settings.common_beta)
        same_network = before.fingerprint == self.network.fingerprint and (
            before.attributes.items() <= self.network.attributes.items()
        )
        changed = {k for k, value in vars(old.settings).items() if value != vars(self.settings)[k]}
        return replace(
            self.work,
            results=old.results if same_network and changed <= _ONLY_FOR_PLANS else (),
            plan=old.plan if same_network and changed <= _ONLY_FOR_BOOSTS else None,
        )

    @property
    def terms(self) -> Terms:
        if self.settings.budget is None:
            raise InputError("Say how much may be spent, as in: --budget 5000")
        if self.settings.boost_cost is None:
            attributes = f" {attributes_sentence(self.network)}" * bool(self.network.attributes)
            raise InputError(
                "Say what a boost costs, as in: --boost-cost 10. It can also be a file with a "
                f"price for each person, or an attribute of the network.{attributes}"
            )
        return self.settings.terms()

    @property
    def seeds(self) -> tuple[str, ...]:
        if not self.settings.seeds and needs_seeds(self.network, self.settings):
            sample = SAMPLES.get(self.arguments.network)
            example = (
                ",".join(sample.seeds[:5]) if sample else "FILE, or labels separated by commas"
            )
            advice = f"No seeds were given. A campaign needs at least one: --seeds {example}"
            raise InputError(" ".join([*self.work.revision, advice]))  # all may have left
        return self.settings.seeds

    @property
    def k(self) -> int:
        if self.arguments.k is None and self.stored is None:
            raise InputError("Say how many to choose, as in: -k 10")
        return self.settings.k

    @property
    def options(self) -> dict[str, Any]:
        """The keyword options that every call takes, and `runs` if it was given."""
        runs = getattr(self.arguments, "runs", None)
        return {
            **self.settings.keywords(),
            "threads": self.arguments.threads,
            "scheduler": self.arguments.scheduler,
            "progress": self.progress,
        } | ({} if runs is None else {"runs": runs})


def _given_settings(arguments: Namespace) -> dict[str, Any]:
    """The flags that were given, by the names of the settings that they set."""
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    flags = {name: value for name, value in given.items() if name in _SETTINGS}
    if "boosted" in given:
        flags["own_set"] = given["boosted"]
    if "k" in given or "gain" in given:
        flags["wanted_gain"] = given.get("gain")
    if arguments.command == "plan" and "seeds" in given:
        flags["keep_seeds"] = True
    if arguments.command == "budget":  # its --budget counts seeds, and is no setting
        del flags["budget"]
    return flags


def _read_settings(
    flags: dict[str, Any], price_columns: Columns, network: Network, notes: list[str]
) -> dict[str, Any]:
    """What the flags mean that name people, files or amounts. Remarks are added to `notes`."""
    settings: dict[str, Any] = {}
    for name, text in flags.items():
        remarks: list[str] = []
        columns = _columns_for(name, price_columns)
        if name in LISTS:
            settings[name], remarks = read_people(text, network, LISTS[name])
        elif name == "values":
            settings[name], remarks = read_values(text, network, columns)
        elif name in QUANTITIES:
            settings[name], remarks = read_chances(text, network, name, columns)
        elif name in _COST_FLAGS:
            settings[name], remarks = read_cost(text, network, _COST_FLAGS[name], columns)
        elif name in _MONEY_FLAGS:
            settings[name] = read_amount(text, f"The {name}")
        notes += remarks
    typed = [
        name for name in (*_MONEY_FLAGS, *_COST_FLAGS) if isinstance(settings.get(name), float)
    ]
    notes += typed_amount_notes({f"The {name.replace('_', ' ')}": flags[name] for name in typed})
    return settings


def _columns_for(setting: str, price_columns: Columns) -> Columns:
    """The choices for one setting's table. A role that is named as an option is its amount."""
    named = {role.replace("-", "_"): name for role, name in price_columns.items()}
    columns = {role: name for role, name in named.items() if role not in _READ_FLAGS}
    return columns | {"amount": named[setting]} if setting in named else columns


def _with_settings(work: Scenario, chosen: dict[str, Any]) -> Scenario:
    settings, intent = chosen_on(work.network, work.settings, work._intent, chosen)
    return replace(work, settings=settings, _intent=intent)
