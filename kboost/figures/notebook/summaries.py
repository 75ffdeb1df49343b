"""A network or a result in a few sentences and a short table, as a notebook shows it."""

from html import escape

import pandas as pd

from kboost.figures import plan_sentences, sentences
from kboost.figures.charts.boost_charts import ranking
from kboost.figures.charts.compare_charts import method_rows
from kboost.figures.charts.plan_tables import doubt_rows, group_rows, purchase_rows
from kboost.figures.report import parts
from kboost.figures.report.parts import paragraphs
from kboost.io.scenario import Scenario
from kboost.model.network import Network
from kboost.model.plan import Plan
from kboost.model.results import BoostResult, SeedResult
from kboost.model.settings import Settings
from kboost.studies.budget.results import BudgetResult
from kboost.studies.compare import CompareResult
from kboost.studies.sandwich.study import SandwichResult
from kboost.text.amounts import count, interval, with_margin
from kboost.text.names import listed

ROWS_SHOWN = 10
# Colours are left to the notebook's theme.
STYLE = """<style>
div.kboost-summary p { margin: 0.3em 0; max-width: 60em; }
div.kboost-summary .aside { opacity: 0.75; }
div.kboost-summary table { margin: 0.6em 0; }
div.kboost-summary table :is(th, td) { padding: 0.2em 0.7em; text-align: left !important; }
div.kboost-summary table .number { text-align: right !important; }
</style>"""


def summary_html(subject: object) -> str:
    # The last two classes stop MathJax from typesetting a label such as $x$.
    classes = "kboost-summary tex2jax_ignore mathjax_ignore"
    return f'{STYLE}<div class="{classes}">{"".join(_summary(subject))}</div>'


def _summary(subject: object) -> list[str]:
    match subject:
        case Network():
            return _network(subject)
        case BoostResult():
            return _boost(subject)
        case Plan():
            return _plan(subject)
        case SeedResult():
            return _seeds(subject)
        case BudgetResult():
            rows = [(str(split), with_margin(split.spread)) for split in subject.splits]
            return _study(subject, pd.DataFrame(rows, columns=["Split", "Reach"]))
        case CompareResult():
            return _study(subject, method_rows(subject))
        case SandwichResult():
            return _study(subject, ranking(subject.solution, None, ROWS_SHOWN))
        case Scenario():
            results = [*subject.results, *filter(None, [subject.plan])]
            return [part for each in (subject.network, *results) for part in _summary(each)]
    raise TypeError(f"A {type(subject).__name__} has no summary.")


def _network(network: Network) -> list[str]:
    size = f": {count(network.n, 'person', 'people')} and {count(network.m, 'edge')}."
    attributes = listed(list(network.attributes), ROWS_SHOWN)
    notes = [note for note in network.notes if note not in network.warnings]
    return [
        _headline("", network.name, size),
        *(_headline("", "Warning: ", warning) for warning in network.warnings),
        paragraphs([attributes and f"Attributes: {attributes}."]),
        paragraphs(notes, "aside"),
    ]


def _boost(result: BoostResult) -> list[str]:
    asked, chosen = result._settings, result.method != "given"
    return [
        _headline(*sentences.answer_sentence(result, asked.unit)),
        paragraphs([sentences.proof_sentence(result)]),
        _first_rows(ranking(result, None, ROWS_SHOWN), len(result.boosted)),
        _first_rows(group_rows(result.groups), len(result.groups), "groups"),
        _asides(asked, [sentences.basis_sentence(result) if chosen else "", *result.notes]),
    ]


def _plan(plan: Plan) -> list[str]:
    asked, doubts = plan._settings, (plan.sensitivity, plan.other_model)
    findings = [
        plan_sentences.return_sentence(plan, asked.unit),
        plan_sentences.paying_sentence(plan),
        plan_sentences.range_sentence(plan.outcomes, asked.unit),
        plan_sentences.hedge_sentence(plan),
    ]
    return [
        _headline(*plan_sentences.answer_sentence(plan, asked.unit)),
        paragraphs(findings),
        _first_rows(purchase_rows(plan, ROWS_SHOWN), len(plan.prices)),
        paragraphs([plan_sentences.doubt_sentence(*doubts)]),
        _rows(doubt_rows(*doubts)),
        _first_rows(group_rows(plan.groups), len(plan.groups), "groups"),
        _asides(asked, [plan_sentences.basis_sentence(plan), *plan.notes]),
    ]


def _seeds(result: SeedResult) -> list[str]:
    asked, spread, size = result._settings, result.spread, len(result.seeds)
    who = "This seed reaches " if size == 1 else f"These {size:,} seeds reach "
    sure = interval(spread, exact=spread.low == spread.high)
    return [
        _headline(who, plan_sentences.reach_phrase(spread, asked.unit), f" on average ({sure})."),
        _first_rows(result.to_frame().set_axis(["#", "Person"], axis=1), size),
        _asides(asked, result.notes),
    ]


def _study(result: BudgetResult | CompareResult | SandwichResult, table: pd.DataFrame) -> list[str]:
    return [paragraphs([result.summary()]), _rows(table), paragraphs(result.notes, "aside")]


def _headline(start: str, bold: str, end: str) -> str:
    return f"<p>{escape(start)}<strong>{escape(bold)}</strong>{escape(end)}</p>"


def _asides(asked: Settings, notes: list[str]) -> str:
    phrases = "; ".join(sentences.model_phrases(asked) + sentences.constraint_phrases(asked))
    return paragraphs([phrases and f"{phrases}.", *notes], "aside")


def _rows(table: pd.DataFrame) -> str:
    return parts.table(table) if len(table) else ""


def _first_rows(table: pd.DataFrame, total: int, whole: str = "to_frame()") -> str:
    more = f"The first {ROWS_SHOWN} of {total:,}. {whole} has them all." * (total > ROWS_SHOWN)
    return _rows(table.head(ROWS_SHOWN)) + paragraphs([more], "aside")
