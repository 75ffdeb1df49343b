"""A sample's scenario in the page's address: ?sample=karate&seeds=1,34&k=3&beta=2."""

import csv
import io
import math
from collections.abc import Iterable, Mapping
from typing import Any

from kboost.dashboard.session.scenario import OpenScenario
from kboost.io.samples import DEFAULT_SAMPLE, SAMPLES
from kboost.model.campaign.people import CHANCES
from kboost.model.campaign.per_person import QUANTITIES
from kboost.model.checks import one_of, whole_number
from kboost.model.errors import InputError
from kboost.model.options import DIFFUSIONS
from kboost.model.settings import Settings

KEYS = ("sample", "seeds", "k", "beta", "scale", "deadline", "diffusion", "random_seed", *CHANCES)
PRIVATE = "private"  # in place of those, while a network of the visitor's own is on show
SHARED = "workspace"  # the key of a scenario that its owner has chosen to share
# A generated tree or a figure from the paper takes these from the scenario, whatever its network.
LESSON_KEYS = ("beta", "random_seed")
# An address with no keys at all opens here, where no rule of thumb comes close to the best boosts.
OPENING = {"sample": "les-miserables", "seeds": "Eponine", "k": "5"}
MAX_K = 10_000_000
MAX_BETA = 1000.0
RANGES = {
    "k": (1, MAX_K),
    "beta": (1, MAX_BETA),
    "scale": (0.001, 1000.0),
    "deadline": (0, MAX_K),
    "random_seed": (0, 2**53 - 1),
    **dict.fromkeys(CHANCES, (0, 1)),
}


def to_query(scenario: OpenScenario, *, shows_network: bool = True) -> dict[str, str]:
    """Return the address's keys. None of them names or opens a network of the visitor's own."""
    settings = scenario.settings
    if scenario.sample is None:
        return {PRIVATE: "1"} if shows_network else _unusual(settings, LESSON_KEYS)
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(settings.seeds)
    query = {"sample": scenario.sample, "seeds": line.getvalue(), "k": str(settings.k)}
    return query | _unusual(settings, KEYS[len(query) :])


def _unusual(settings: Settings, keys: Iterable[str]) -> dict[str, str]:
    """Return those of these settings that differ from their defaults, as text."""
    values = {key: getattr(settings, key) for key in keys}
    by_person = [key for key in QUANTITIES if isinstance(values.get(key), str | tuple)]
    values |= dict.fromkeys(by_person)  # a number for each person would name them
    if isinstance(values.get("deadline"), str):  # it needs a fitted model, which no link holds
        values["deadline"] = None
    return {
        key: str(value).removesuffix(".0")
        for key, value in values.items()
        if value != getattr(Settings, key)
    }


def from_query(query: Mapping[str, str]) -> tuple[OpenScenario, list[str]]:
    """The scenario that an address names, and a sentence on each part that cannot be used."""
    query = query or OPENING
    try:
        scenario = OpenScenario.of_sample(
            one_of(query.get("sample", DEFAULT_SAMPLE), "sample", SAMPLES)
        )
    except InputError as error:
        return OpenScenario.of_sample(DEFAULT_SAMPLE), [str(error)]
    faults = []
    for key in KEYS[1:]:
        try:
            if key in query:
                scenario = scenario.changed(**{key: _parse(key, query[key], scenario)})
        except InputError as error:
            faults.append(str(error))
    return scenario, faults


def _parse(key: str, text: str, scenario: OpenScenario) -> Any:
    if key == "seeds":
        labels = next(csv.reader(text.splitlines()), [])
        return tuple(scenario.network.labels_of(scenario.network.nodes_of(labels, "seed")))
    if key == "diffusion":
        return one_of(text, "diffusion model", DIFFUSIONS)
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    least, most = RANGES[key]
    if not least <= number <= most:
        raise InputError(f"{key} must be a number from {least:g} to {most:,.0f}, not {text!r}.")
    if key in ("k", "deadline", "random_seed"):
        return whole_number(int(number) if number.is_integer() else number, key, least=0)
    return number
