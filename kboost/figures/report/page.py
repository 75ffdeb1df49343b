"""A boosted set as a single HTML page, which opens offline and prints."""

from dataclasses import replace

from kboost.figures import assumptions, sentences
from kboost.figures.basis import Basis, with_basis
from kboost.figures.charts import svg
from kboost.figures.charts.boost_charts import curve_points, gain_title
from kboost.figures.network.excerpt import Excerpt
from kboost.figures.network.network_drawings import draw_roles, with_chances
from kboost.figures.outline import as_html
from kboost.figures.outline.blocks import Chart, Facts, Note, Section, Sentence, outline, section
from kboost.figures.outline.boosts import boost_outline
from kboost.methods.choose.registry import title_of
from kboost.model.network import Network
from kboost.model.results import BoostResult
from kboost.model.settings import Settings
from kboost.text.amounts import count
from kboost.text.names import listed

SEEDS_SHOWN = 20
INTRODUCTION = (
    "A campaign starts with its seeds and passes from friend to friend. A boost raises the chance "
    "that it passes through one person."
)


def report_html(excerpt: Excerpt, settings: Settings, result: BoostResult) -> str:
    network = excerpt.network
    result = with_basis(result, network, settings)
    answer, *others = boost_outline(result, network)
    finding = Sentence(sentences.finding_sentence(result))
    warnings = [Note(warning, "warning") for warning in network.warnings]
    notes = [note for note in network.notes if note not in network.warnings]
    sections = outline(
        replace(answer, blocks=[*answer.blocks, *warnings, finding]),
        _picture(excerpt, result),
        _curve(result),
        *others,
        section("sources", "Settings", Facts(boost_sources(network, result, SEEDS_SHOWN))),
        section("network", "About the network", Note(" ".join(notes))),
    )
    return as_html.report_html(f"Whom to boost in {network.name}", sections)


def boost_sources(network: Network, result: BoostResult, most_seeds: int) -> dict[str, str]:
    """What was asked, and on what assumptions."""
    settings = result._settings
    if result.method == "given":
        question = f"The gain of {count(len(result.boosted), 'given boost')}"
    elif settings.wanted_gain is None:
        question = f"The best {count(settings.k, 'boost')}"
    else:
        question = f"The fewest boosts for a gain of {settings.wanted_gain:,g}"
    return {
        "Network": f"{network.name}: {network.n:,} people, {network.m:,} edges",
        "Seeds": listed(result.seeds, most_seeds, last=", ") or "None",
        "Question": question,
        **assumptions.assumption_facts(Basis.of(result)),
        "Method": f"{title_of(result.method)}, {assumptions.effort_phrase(settings)}",
        "Certificate": sentences.certificate_sentence(result) or "None",
    }


def _curve(result: BoostResult) -> Section | None:
    if not result.boosted:
        return None
    counts, rows = curve_points(result)
    title = gain_title(result._settings.unit)
    chart = Chart(title, svg=lambda: svg.curve_svg(counts, rows, "Number of boosts", title))
    band = None if result.exact else Note("The band is only the simulation’s noise, at 95%.")
    return section("curve", "What each further boost brings", chart, band)


def _picture(excerpt: Excerpt, result: BoostResult) -> Section:
    drawing = draw_roles(
        excerpt,
        seeds=set(result.seeds),
        boosted=set(result.boosted),
        already=set(result._settings.already_boosted),
    )
    drawing = with_chances(drawing, excerpt, result, by="gain")
    alt = "The network, with its seeds and the people to boost"
    chart = Chart(alt, svg=lambda: svg.drawing_svg(drawing, alt) + svg.legend_html(drawing))
    part = "" if excerpt.whole else sentences.part_sentence(len(excerpt.nodes), excerpt.network.n)
    return section("picture", "", Note(INTRODUCTION), chart, Note(part))
