"""The answer's chart: one view at a time."""

from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.answers import Answer
from kboost.dashboard.views.details import doubt, groups, rounds
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.charts import chart
from kboost.dashboard.widgets.study_controls import switch
from kboost.figures.charts.boost_charts import curve_table, gain_curve
from kboost.model.results import BoostResult

CURVES = {
    "boosts": "Gain by boost",
    "rounds": rounds.TITLE,
    "groups": groups.TITLE,
    "doubt": doubt.TITLE,
}
DETAILS = {"rounds": rounds.show_rounds, "groups": groups.show_groups, "doubt": doubt.show_doubt}


def show_curves(
    answer: Answer, scenario: OpenScenario, own: BoostResult | None, *, stale: bool
) -> None:
    result = answer.result
    titles = CURVES | {"rounds": rounds.title_for(scenario)}
    if (view := switch("Chart", titles, key="curve", labelled=False)) in DETAILS:
        DETAILS[view](Subject("boost", answer.key, result, scenario, stale or answer.rough))
        return
    chart(
        gain_curve(result, scenario.unit, own=own, wanted=scenario.settings.wanted_gain),
        lambda: curve_table(result, own),
        name="gain-by-boosts",
        alt="The gain against the number of boosts",
    )
