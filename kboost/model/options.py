"""The options of a call, checked once and then passed on as one value."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, TypeAlias

from kboost.model.checks import finite_number, one_of, positive_number, whole_number
from kboost.model.errors import InputError
from kboost.model.fitted.deadline import Deadline, checked_deadline
from kboost.model.network import label_texts

DEFAULT_METHOD = "auto"
MAX_GIVEN_RUNS = 2_000_000_000  # they are counted in 32 bits
DIFFUSIONS = ("cascade", "threshold")
VARIANTS = ("receptive", "influential")

PerPerson: TypeAlias = float | str | tuple[tuple[str, float], ...]
"""One number for everyone, the name of a node attribute, or a number for each of some labels."""
Cost: TypeAlias = PerPerson
SpendLimit: TypeAlias = float | str | tuple[tuple[str, float | str], ...]
"""For each group: an amount, a text such as "15%" or "North=15%,West=2000", or such pairs."""


@dataclass(frozen=True, kw_only=True)
class SharedOptions:
    """The options that every public call takes, and that scenario files store.

    A field added here is one of `Options` and of `Settings`. It is then saved, passed to every
    call, set by the flag of its name, and part of the dashboard's cache keys and Python code.
    """

    beta: PerPerson | None = None  # None keeps the network's own p′
    variant: str = "receptive"
    eligible: tuple[str, ...] | None = None  # None lets anyone be chosen
    values: tuple[tuple[str, float], ...] | None = None  # None makes every node worth 1
    already_boosted: tuple[str, ...] = ()
    customers: tuple[str, ...] = ()  # they cannot be won, and count for nothing
    # For these three chances, None keeps the network's own behaviour, or else the paper's.
    organic: PerPerson | None = None  # of buying with no friend's doing
    organic_boosted: PerPerson | None = None  # of the same, for someone who is boosted
    acceptance: PerPerson | None = None  # that a seed takes part
    scale: float = 1.0  # multiplies every probability
    deadline: Deadline | None = None  # rounds, or a time such as "14d"; None waits for the end
    diffusion: str = "cascade"
    random_seed: int = 0

    @property
    def unit(self) -> str:
        """What spreads are counted in."""
        return "people" if self.values is None else "value"

    @property
    def common_beta(self) -> float | None:
        """`beta` if it is one number for everyone, and otherwise None."""
        return self.beta if isinstance(self.beta, int | float) else None

    def keywords(self) -> dict[str, Any]:
        """These options as the public calls take them."""
        values = None if self.values is None else dict(self.values)
        return {name: getattr(self, name) for name in SHARED_OPTIONS} | {"values": values}


SHARED_OPTIONS = tuple(field.name for field in fields(SharedOptions))


@dataclass(frozen=True, kw_only=True)
class Options(SharedOptions):
    """All options of one call. `kboost.boost` describes them.

    Labels and β are checked against the network by `Problem.of`, the method by its registry, and
    the scheduler on connecting.
    """

    method: str = DEFAULT_METHOD
    epsilon: float = 0.5
    ell: float = 1.0
    certify: float | None = None
    runs: int | None = None
    threads: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {
            "variant": one_of(self.variant, "variant", VARIANTS),
            "diffusion": one_of(self.diffusion, "diffusion model", DIFFUSIONS),
            "scale": positive_number(self.scale, "scale"),
            "random_seed": whole_number(self.random_seed, "random_seed", least=0),
            "epsilon": positive_number(self.epsilon, "epsilon", most=1),
            "ell": positive_number(self.ell, "ell"),
        }
        if self.deadline is not None:
            checked["deadline"] = checked_deadline(self.deadline)
        if self.certify is not None:
            checked["certify"] = positive_number(self.certify, "certify", most=1)
        for name in ("runs", "threads"):
            if getattr(self, name) is not None:
                checked[name] = whole_number(getattr(self, name), name)
        if checked.get("runs", 0) > MAX_GIVEN_RUNS:
            raise InputError(f"runs can be at most {MAX_GIVEN_RUNS:,}, not {self.runs:,}.")
        vars(self).update(checked)  # numpy's numbers are now Python's

    @classmethod
    def of(cls, **keywords: Any) -> Options:
        """From keywords as the public calls take them."""
        for name in ("eligible", "already_boosted", "customers"):
            if (labels := keywords.pop(name, None)) is not None:
                keywords[name] = tuple(label_texts(labels, f"{name.replace('_', ' ')} node"))
        if (values := keywords.get("values")) is not None:
            if not hasattr(values, "items"):
                raise InputError("values must map each label to a number.")
            keywords["values"] = _checked_amounts(values.items(), "value")
        return cls(**keywords)

    @classmethod
    def among(cls, arguments: Mapping[str, Any], **overrides: Any) -> Options:
        """From those of a call's arguments that are options, as in `Options.among(locals())`."""
        given = {f.name: arguments[f.name] for f in fields(cls) if f.name in arguments}
        return cls.of(**given | overrides)


@dataclass(frozen=True, kw_only=True)
class Terms:
    """The money side of a plan, and the rules that it must keep. `kboost.plan` describes them.

    Labels, attributes and groups are checked against the network when planning starts.
    """

    budget: float
    boost_cost: Cost
    seed_cost: Cost | None = None
    revenue: float | None = None
    hedge: bool = False
    redeem_cost: Cost | None = None
    overspend: float | None = None
    groups: str | None = None  # the node attribute that the next two refer to
    spend_at_least: SpendLimit | None = None
    spend_at_most: SpendLimit | None = None
    max_seeds: int | None = None
    max_boosts: int | None = None
    must_seed: tuple[str, ...] = ()
    must_boost: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {
            "budget": _amount(self.budget, "The budget"),
            "boost_cost": _checked_cost(self.boost_cost, "boost"),
            "hedge": bool(self.hedge),
        }
        if self.seed_cost is not None:
            checked["seed_cost"] = _checked_cost(self.seed_cost, "seed")
        if self.revenue is not None:
            checked["revenue"] = positive_number(self.revenue, "The revenue")
        if self.redeem_cost is not None:
            checked["redeem_cost"] = _checked_cost(self.redeem_cost, "redeemed coupon")
        if self.overspend is not None:
            checked["overspend"] = _checked_overspend(self.overspend)
        for name in ("spend_at_least", "spend_at_most"):
            if getattr(self, name) is not None:
                checked[name] = _checked_limit(getattr(self, name), name, self.groups)
        for name in ("max_seeds", "max_boosts"):
            if getattr(self, name) is not None:
                checked[name] = whole_number(getattr(self, name), name, least=0)
        for name in ("must_seed", "must_boost"):
            labels = () if getattr(self, name) is None else getattr(self, name)
            checked[name] = tuple(label_texts(labels, f"{name.replace('_', '-')} node"))
        vars(self).update(checked)


def _checked_overspend(chance: object) -> float:
    number = finite_number(chance, "The chance of overspending")
    if not 0 <= number < 1:
        raise InputError(
            f"The chance of overspending is {number:g}. It must be at least 0 and below 1: "
            "0.1 lets one campaign in ten exceed the budget."
        )
    return number


def _checked_limit(limit: Any, name: str, groups: str | None) -> SpendLimit:
    if groups is None:
        raise InputError(
            "A limit on each group's spend needs groups. Name the node attribute that holds them, "
            "as in --groups region."
        )

    def checked(amount: Any) -> float | str:
        return amount if isinstance(amount, str) else _amount(amount, name)

    if hasattr(limit, "items") or isinstance(limit, tuple):
        pairs = limit if isinstance(limit, tuple) else limit.items()
        return tuple((str(group), checked(amount)) for group, amount in pairs)
    return checked(limit)


def _checked_cost(cost: Any, action: str) -> Cost:
    if isinstance(cost, str):
        return cost
    if hasattr(cost, "items") or isinstance(cost, tuple):
        pairs = cost if isinstance(cost, tuple) else cost.items()
        return _checked_amounts(pairs, f"{action} price")
    return _amount(cost, f"The price of a {action}")


def _amount(value: object, name: str) -> float:
    if (number := finite_number(value, name)) < 0:
        raise InputError(f"{name} is {number:g}. It cannot be negative.")
    return number and positive_number(number, name)


def _checked_amounts(pairs: Iterable[Any], word: str) -> tuple[tuple[str, float], ...]:
    by_label = {str(label): value for label, value in pairs}
    for label, value in by_label.items():
        if finite_number(value, f"The {word} of {label!r}") < 0:
            raise InputError(
                f"The {word} of {label!r} is {value:g}. {word.capitalize()}s cannot be negative."
            )
    if largest := max(by_label.values(), default=0):  # a few may be next to nothing, but not all
        positive_number(largest, f"The largest {word}")
    return tuple(by_label.items())
