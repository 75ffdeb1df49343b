"""Networks, results and plans as lines for a terminal."""

from collections.abc import Sequence
from typing import Any

from kboost.cli.terminal import warn
from kboost.figures.basis import Basis, with_basis
from kboost.figures.cases import is_safe
from kboost.figures.outline.as_text import text_lines
from kboost.figures.outline.boosts import boost_outline
from kboost.figures.sentences import has_useful_proof
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, Plan
from kboost.model.results import BoostResult
from kboost.model.settings import Settings
from kboost.text.amounts import count
from kboost.text.names import columns_sentence, listed

NAMES_SHOWN = 20


def network_facts(network: Network) -> dict[str, Any]:
    return {
        "name": network.name,
        "nodes": network.n,
        "edges": network.m,
        "mean_probability": float(network.p.mean()) if network.m else 0.0,
        "probability": network.probability,
        "beta": network.beta,
        "notes": list(network.notes),
        "columns": dict(network.columns),
        "warnings": list(network.warnings),
    }


def network_line(network: Network, settings: Settings | None = None) -> str:
    settings = settings or Settings()
    basis = Basis.on(network, settings)
    models = {
        "file": "its own probabilities",
        "weighted-cascade": "weighted cascade",
        "learned": "learned probabilities",
        "fitted": "fitted probabilities",
    }
    model = basis.origin.probability
    p = models.get(model, model) if isinstance(model, str) else f"p = {model:g}"
    boosted = "its own p′" if network.fitted is None else "fitted p′"
    if settings.beta is not None and settings.common_beta is None:
        boosted = "a β for each person"
    elif network.beta is not None:
        boosted = f"β = {network.beta:g}" + (" (assumed)" if basis.has_default_beta else "")
    size = f"{count(network.n, 'node')}, {count(network.m, 'edge')}"
    return f"{network.name}: {size}; {p}, {boosted}. {columns_sentence(network.columns)}".rstrip()


def warn_of_doubts(network: Network) -> None:
    for warning in network.warnings:
        warn(f"Warning about {network.name}: {warning}")


def result_lines(network: Network, settings: Settings, result: BoostResult) -> list[str]:
    result = with_basis(result, network, settings)
    lines = text_lines(boost_outline(result))
    if result.certificate and result.boosted and not has_useful_proof(result):
        lines.append("--json has the bound on the best gain.")
    return lines


def plan_lines(
    network: Network, settings: Settings, plan: Plan, compared: Sequence[ComparedPlan] = ()
) -> list[str]:
    """The plan's outline, and then the flags that would add to it."""
    from kboost.figures.outline.plans import plan_outline  # it loads pandas

    plan = with_basis(plan, network, settings)
    return text_lines(plan_outline(plan, compared, network)) + _hints(plan)


def _hints(plan: Plan) -> list[str]:
    hints = []
    if Basis.of(plan).is_what_if and not plan.sensitivity:
        hints.append("--sensitivity shows what another plan would do if the probabilities differ.")
    if not plan.hedge and not is_safe(plan, plan.sensitivity):
        hints.append("--hedge chooses a plan for its worst case instead.")
    if plan.revenue is not None and not plan.curve:
        hints.append("--curve shows where more spending stops paying.")
    if plan.rules and not plan.rule_costs:
        hints.append("--rule-costs shows what each rule costs.")
    return hints


def names(labels: Sequence[str], most: int = NAMES_SHOWN) -> str:
    hint = " (--json or --output has all)" if len(labels) > most else ""
    return listed(labels, most, last=", ") + hint
