"""Scenario files: a zip of one JSON document and plain little-endian arrays, with no code in it."""

import io
import json
import math
import os
import types
import typing
import zipfile
from dataclasses import MISSING, dataclass, field, fields, is_dataclass, replace
from typing import Any

import numpy as np

from kboost.io.recipe import UNSAVED, Recipe
from kboost.io.source import ARCHIVE_ERRORS, Content
from kboost.io.write.export import write_atomically
from kboost.model.errors import InputError
from kboost.model.fitted.deadline import checked_deadline
from kboost.model.fitted.parameters import FittedModel
from kboost.model.ingest.origin import Origin
from kboost.model.intent.declared import LISTS, PER_PERSON
from kboost.model.intent.meant import Intent
from kboost.model.limits import check_size
from kboost.model.network import Behaviour, Network
from kboost.model.options import DIFFUSIONS
from kboost.model.plan import PinnedPlan, Plan
from kboost.model.results import BoostResult, CampaignResult, Estimate
from kboost.model.settings import Settings
from kboost.model.summarised import Summarised

EXTENSION = ".kboost"
FORMAT = "kboost scenario"
VERSION = 3
DOCUMENT = "scenario.json"
_DTYPES = ("<f8", "<i8", "<i4")


@dataclass(frozen=True, eq=False)
class Scenario(Summarised):
    """A user's whole work: a network, the settings chosen for it, and any results.

    `load_scenario` returns one. The settings hold `seeds`, `k` and the options of `boost`
    and `plan`. `results` are from `boost`, and `pinned` are plans that were kept under a name.
    If it was opened on newer files, `revision` has sentences on what they changed.

    >>> import kboost
    >>> kboost.Scenario(kboost.read_network("figure-1")).settings.k
    10
    """

    network: Network
    settings: Settings = field(default_factory=Settings)
    results: tuple[BoostResult, ...] = ()
    plan: Plan | None = None
    pinned: tuple[PinnedPlan, ...] = ()
    revision: tuple[str, ...] = field(default=(), metadata=UNSAVED)
    _intent: Intent = field(default_factory=Intent, repr=False)
    _recipe: Recipe | None = field(default=None, repr=False)  # None if the files are not at hand


def save_scenario(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Write the file whole or not at all: a failure leaves an older one as it was."""
    write_atomically(path, scenario_bytes(scenario))


def scenario_bytes(scenario: Scenario) -> bytes:
    arrays: dict[str, bytes] = {}

    def encode(value: Any) -> Any:
        if is_dataclass(value):
            entries = {name: getattr(value, name) for name in _saved_fields(value)}
            if isinstance(value, CampaignResult) and value.labels == scenario.network.labels:
                del entries["labels"]
            return entries
        if isinstance(value, np.ndarray):
            dtype = "<f8" if value.dtype.kind == "f" else "<i4" if value.itemsize <= 4 else "<i8"
            arrays[name := f"arrays/{len(arrays)}"] = value.astype(dtype).tobytes()
            return {"file": name, "dtype": dtype, "shape": value.shape}
        if isinstance(value, bytes):
            arrays[name := f"files/{len(arrays)}"] = value
            return {"file": name}
        return value.item() if isinstance(value, np.generic) else dict(value)

    parts = {"format": FORMAT, "version": VERSION} | encode(scenario)
    parts |= {"intent": scenario._intent, "recipe": _recipe_to_save(scenario)}
    document = json.dumps(parts, default=encode)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in {DOCUMENT: document.encode(), **arrays}.items():
            # ZipInfo's fixed date makes equal scenarios equal files.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return buffer.getvalue()


def _recipe_to_save(scenario: Scenario) -> Recipe | None:
    recipe = scenario._recipe
    is_idle = recipe is not None and isinstance(recipe.source, Network) and recipe.is_bare
    return None if is_idle else recipe


def _saved_fields(kind: Any) -> list[str]:
    return [f.name for f in fields(kind) if f.name[0] != "_" and f.metadata.get("saved", True)]


def is_scenario(source: Any) -> bool:
    """Whether this is meant as a scenario, even a damaged one. It reads only the first bytes."""
    if isinstance(source, str | os.PathLike):
        try:
            if not os.path.isfile(os.path.expanduser(source)):  # a look would empty a pipe
                return False
            with open(os.path.expanduser(source), "rb") as file:
                return is_scenario(file)
        except (OSError, ValueError):
            return False
    if hasattr(source, "seekable") and source.seekable() and not isinstance(source, io.TextIOBase):
        position = source.tell()
        source.seek(0)
        start = source.read(64)
        source.seek(position)
        return is_scenario(start) or str(getattr(source, "name", "")).lower().endswith(EXTENSION)
    return isinstance(source, bytes) and source[:2] == b"PK" and source[30:43] == DOCUMENT.encode()


def scenario_in(content: Content) -> Scenario:
    if DOCUMENT not in content.zip_members():
        raise InputError("It is not a kboost scenario, or it is damaged.")
    try:
        with zipfile.ZipFile(io.BytesIO(content.data)) as archive:
            document = json.loads(archive.read(DOCUMENT))
            _require(document["format"] == FORMAT and document["version"] >= 1, "its format")
            if document["version"] > VERSION:
                raise InputError(
                    f"A newer kboost saved this scenario, in format version {document['version']}. "
                    f"This one reads up to version {VERSION}: update kboost to open it."
                )
            for result in filter(None, [*document["results"], document.get("plan")]):
                result.setdefault("labels", document["network"]["labels"])
            scenario = _decode(Scenario, document, archive)
            intent = _decode(Intent, document.get("intent", {}), archive, "the intent")
            recipe = _decode(Recipe | None, document.get("recipe"), archive, "the recipe")
        _check_network(scenario.network)
        _require(intent.lists.keys() <= LISTS.keys(), "the intent")
        _require(intent.tables.keys() <= PER_PERSON.keys(), "the intent")
        if recipe is not None and isinstance(recipe.source, Network):
            _check_network(recipe.source)
        _check_settings(scenario.settings)
        for result in scenario.results:
            _check_result(result)
        if scenario.plan is not None:
            _check_plan(scenario.plan)
    except InputError:
        raise
    except (*ARCHIVE_ERRORS, LookupError, TypeError, AttributeError, OverflowError) as error:
        raise InputError(f"The scenario is damaged ({error}).") from None
    # The file holds these once, for all its results.
    asked: dict[str, Any] = {"_settings": scenario.settings, "_origin": Origin.of(scenario.network)}
    return replace(
        scenario,
        results=tuple(replace(result, **asked) for result in scenario.results),
        plan=scenario.plan and replace(scenario.plan, **asked),
        _intent=intent,
        _recipe=recipe and replace(recipe, fitted=scenario.network.fitted),
    )


def _require(condition: Any, what: str) -> None:
    if not condition:
        raise ValueError(f"something is wrong with {what}")


def _decode(kind: Any, value: Any, archive: zipfile.ZipFile, name: str = "it") -> Any:
    """Rebuild a value of the annotated type, so that a field added to the model is saved too."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        lists = [p for p in parts if typing.get_origin(p) is tuple and isinstance(value, list)]
        records = [p for p in parts if _could_be(p, value)]
        others = (p for p in (*lists, *records, *parts) if p is not str)
        return _decode(type(value) if type(value) in parts else next(others), value, archive, name)
    if isinstance(kind, type) and is_dataclass(kind):
        hints = typing.get_type_hints(kind)
        _require(isinstance(value, dict), name)
        names = [k for k in _saved_fields(kind) if k in value]
        made = kind(**{k: _decode(hints[k], value[k], archive, k) for k in names})
        _require(not isinstance(made, Estimate) or made.low <= made.high, name)
        return made
    if origin is np.ndarray or getattr(origin, "__name__", "") == "NDArray":
        _require(value["dtype"] in _DTYPES, name)
        return np.frombuffer(archive.read(value["file"]), value["dtype"]).reshape(value["shape"])
    if kind is bytes:
        return archive.read(value["file"])
    if origin in (tuple, list):
        _require(isinstance(value, list), name)
        if origin is tuple and parts[-1] is not ...:
            return tuple(_decode(p, x, archive, name) for p, x in zip(parts, value, strict=True))
        if parts[0] is str:
            _require(set(map(type, value)) <= {str}, name)
            return origin(value)
        return origin(_decode(parts[0], item, archive, name) for item in value)
    if origin is not None:  # a mapping
        return {key: _decode(parts[1], item, archive, name) for key, item in value.items()}
    _require(type(value) is kind or (kind is float and type(value) is int), name)
    _require(kind is not float or math.isfinite(value), name)
    return float(value) if kind is float else value


def _could_be(kind: Any, value: Any) -> bool:
    """Whether a decoded object has every field that a dataclass needs."""
    if not is_dataclass(kind) or not isinstance(value, dict):
        return False
    needed = (f for f in fields(kind) if f.default is MISSING and f.default_factory is MISSING)
    return all(f.name in value for f in needed)


def _check_network(network: Network) -> None:
    """The kernels trust these without checking bounds."""
    n, m, indptr, targets = network.n, network.m, network.indptr, network.targets
    check_size(n, m)
    _require(0 < n == len(network.index), "the labels")
    _require(all(len(column) == n for column in network.attributes.values()), "the attributes")
    _require(indptr.dtype == np.int64 and indptr.shape == (n + 1,), "the edges")
    _require(targets.dtype == np.int32 and targets.shape == (m,), "the edges")
    _require(indptr[0] == 0 and indptr[-1] == m and (indptr[1:] >= indptr[:-1]).all(), "the edges")
    _require(((targets >= 0) & (targets < n) & (targets != network.sources)).all(), "the edges")
    _require((np.diff(network.sources.astype(np.int64) * n + targets) > 0).all(), "the edges")
    for column in (network.p, network.p_boosted, network.weights):
        _require(column is None or (column.shape, column.dtype) == ((m,), float), "the numbers")
    p, boosted = network.p, network.p_boosted
    _require(((p >= 0) & (p <= boosted) & (boosted <= 1)).all(), "the probabilities")
    _require(network.weights is None or (network.weights >= 0).all(), "the weights")
    for name, column in (network.behaviour or Behaviour()).arrays().items():
        least, most = (1, math.inf) if name == "beta" else (0, 1)
        _require((column.shape, column.dtype) == ((n,), float), "the people's behaviour")
        _require(((column >= least) & (column <= most)).all(), "the people's behaviour")
    if network.fitted is not None:
        _check_model(network.fitted)


def _check_model(model: FittedModel) -> None:
    what, draws = "the fitted model", model.draws
    for factor in model.factors.values():
        _require(factor.coefficients.shape == (draws, 1 + len(factor.covariates)), what)
        _require(np.isfinite(factor.coefficients).all(), what)
        groups = {trait.name: trait.group_count for trait in model.traits}
        for each in factor.groups:
            _require(each.effects.shape == (draws, groups[each.trait]), what)
            _require(each.variance.shape == (draws,), what)
        if own := factor.own:
            _require(own.keys.shape == own.mean.shape == own.variance.shape, what)
    for appeal in model.appeals.values():
        _require(all(levels.shape == (draws,) for levels in vars(appeal).values()), what)
    for delays in model.delays.values():
        _require(delays.cuts[0] == 0 and (np.diff(delays.cuts) > 0).all(), what)
        _require(delays.shares.shape == (draws, len(delays.cuts) - 1), what)
    if running := model.running:
        _require(running.bought.shape == (len(running.buyers),), what)


def _check_settings(settings: Settings) -> None:
    """Only what no page or command could have set. The rest may be work in progress."""
    _require(settings.diffusion in DIFFUSIONS, "the diffusion model")
    _require(settings.scale > 0, "the scale")
    if isinstance(settings.deadline, str):
        checked_deadline(settings.deadline)
    else:
        _require((settings.deadline or 0) >= 0, "the deadline")


def _check_result(result: BoostResult) -> None:
    rows, nodes = (len(result.boosted), 3), (len(result.labels),)
    _require(result.curve.shape == result.adds.shape == rows, "a result")
    _require(result.reached_before.shape == result.reached_after.shape == nodes, "a result")
    _require(result.rounds.ndim == 2 and result.rounds.shape[1] == 2, "a result")
    _require(result.days.ndim == 2 and result.days.shape[1] == 3, "a result")
    _require({reserve.node for reserve in result.next_in_line} <= set(result.labels), "a result")
    _require({*result.seeds, *result.boosted} <= set(result.labels), "a result")
    _require(all(group.people > 0 for group in result.groups), "a result")


def _check_plan(plan: Plan) -> None:
    actions, nodes = len(plan.bought_seeds) + len(plan.boosted), (len(plan.labels),)
    _require(plan.prices.shape == (actions,) and plan.adds.shape == (actions, 3), "the plan")
    _require(plan.reached_before.shape == plan.reached_after.shape == nodes, "the plan")
    _require(plan.rounds.ndim == 2 and plan.rounds.shape[1] == 2, "the plan")
    _require(plan.days.ndim == 2 and plan.days.shape[1] == 3, "the plan")
    _require({*plan.seeds, *plan.boosted} <= set(plan.labels), "the plan")
    _require(all(group.people > 0 for group in plan.groups), "the plan")
    cases = filter(None, (*plan.sensitivity, plan.other_model))
    _require(all(case.diffusion in DIFFUSIONS for case in cases), "the plan")
    _require(all(np.isfinite(x).all() for x in (plan.prices, plan.adds)), "the plan")
