"""A network or a result in a few sentences and short tables, as a notebook shows it."""

from kboost.figures.outline.as_html import notebook_html
from kboost.figures.outline.blocks import Outline, without
from kboost.figures.outline.boosts import boost_outline
from kboost.figures.outline.fit import fit_outline
from kboost.figures.outline.others import network_outline, seeds_outline, study_outline
from kboost.figures.outline.plans import plan_outline
from kboost.figures.outline.track import track_outline
from kboost.fitting.fit import Fit
from kboost.fitting.tracking.result import Track
from kboost.io.scenario import Scenario
from kboost.model.network import Network
from kboost.model.plan import Plan
from kboost.model.results import BoostResult, SeedResult
from kboost.studies.budget.results import BudgetResult
from kboost.studies.compare import CompareResult
from kboost.studies.sandwich.study import SandwichResult


def summary_html(subject: object) -> str:
    return notebook_html(_outline(subject))


def _outline(subject: object) -> Outline:
    match subject:
        case Network():
            return network_outline(subject)
        case BoostResult():
            return without(boost_outline(subject), "reserves")
        case Plan():
            return plan_outline(subject)
        case SeedResult():
            return seeds_outline(subject)
        case BudgetResult() | CompareResult() | SandwichResult():
            return study_outline(subject)
        case Fit():
            return fit_outline(subject.network.fitted) if subject.network.fitted else []
        case Track():
            return track_outline(subject)
        case Scenario():
            parts = [subject.network, *subject.results, subject.plan]
            return [section for part in parts if part is not None for section in _outline(part)]
    raise TypeError(f"A {type(subject).__name__} has no summary.")
