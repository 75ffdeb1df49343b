"""All that `kboost` exports. Every name here is promised for good."""

from kboost.figures.notebook.draw import draw
from kboost.figures.notebook.plot import plot
from kboost.fitting.fit import Fit, fit
from kboost.fitting.tracking.result import Track
from kboost.fitting.tracking.track import track
from kboost.io.actions.learn import learn_probabilities
from kboost.io.read import read_network
from kboost.io.revise import load_scenario
from kboost.io.scenario import Scenario
from kboost.methods.api.boost import boost
from kboost.methods.api.evaluate import evaluate
from kboost.methods.api.fewest import fewest_boosts
from kboost.methods.api.plan import plan
from kboost.methods.api.seeds import select_seeds
from kboost.model.errors import Cancelled, InputError, InputWarning, KboostError
from kboost.model.network import Network
from kboost.model.plan import Plan
from kboost.model.results import BoostResult, Certificate, Estimate, SeedResult
from kboost.model.summarised import Summarised
from kboost.studies.budget.allocate import allocate_budget
from kboost.studies.budget.results import BudgetResult, Split
from kboost.studies.compare import CompareResult, compare
from kboost.studies.sandwich.study import SandwichResult, sandwich

__all__ = [
    "BoostResult",
    "BudgetResult",
    "Cancelled",
    "Certificate",
    "CompareResult",
    "Estimate",
    "Fit",
    "InputError",
    "InputWarning",
    "KboostError",
    "Network",
    "Plan",
    "SandwichResult",
    "Scenario",
    "SeedResult",
    "Split",
    "Track",
    "allocate_budget",
    "boost",
    "compare",
    "draw",
    "evaluate",
    "fewest_boosts",
    "fit",
    "learn_probabilities",
    "load_scenario",
    "plan",
    "plot",
    "read_network",
    "sandwich",
    "select_seeds",
    "track",
]


def _summary_html(subject: object) -> str:
    from kboost.figures.notebook.summaries import summary_html  # slow, and only for notebooks

    return summary_html(subject)


Summarised._summarise = _summary_html
