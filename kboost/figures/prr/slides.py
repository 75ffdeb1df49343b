"""One run of Algorithm 1 told in slides, each with a few sentences and two scenes. No markup."""

import itertools
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from kboost.engine.reference import SUPER_SEED, Arc, PrrGraph, Visit
from kboost.engine.reference.compression import keep_paths_to_root
from kboost.figures.prr.scenes import UNTOSSED, Scene, boosted_scene, sized
from kboost.studies.prr.examples import Example
from kboost.text.amounts import count
from kboost.text.names import listed

MAX_SEARCH_SLIDES = 12
NAMES_SHOWN = 5
WHAT_IF = "What if?"


@dataclass(frozen=True)
class Slide:
    stage: str
    title: str
    text: str
    left: Scene
    right: Scene


def slides_of(example: Example, boosted: Collection[int] = ()) -> list[Slide]:
    """The last slide is the one to try changes on, and shows what `boosted` do."""
    sample = Scene("The sample: every edge has a state", example.states)
    slides = [_coins(example, sample), *_search(example, sample), _verdict(example, sample)]
    if example.trace.steps:
        slides += [*_compression(example), _critical(example)]
    return [*slides, _what_if(example, boosted)]


def names(example: Example, nodes: Collection[int]) -> str:
    """Drawn nodes come first, so that the reader can find those that are named."""
    first = sorted(nodes, key=lambda node: node not in example.nodes)[:NAMES_SHOWN]
    shown = sorted(map(example.name, first), key=lambda name: (len(name), name))
    return listed(shown, total=len(nodes))


def _coins(example: Example, sample: Scene) -> Slide:
    text = (
        f"One person, {example.name(example.trace.searched.root)}, is the root: will a campaign "
        "that starts at the seeds reach them? A coin settles each edge in advance. A live edge "
        "passes the campaign on. One that is live upon boost does so only if the node it points to "
        "is boosted, say with a coupon. A blocked edge never does."
    )
    network = Scene("The network around the root", dict.fromkeys(example.states, UNTOSSED))
    return Slide("Coins", "Toss a coin for every edge", text, network, sample)


def _search(example: Example, sample: Scene) -> Iterator[Slide]:
    searched = example.trace.searched
    found: dict[Arc, int] = {}
    distances = {searched.root: 0}
    for number, visits in enumerate(_grouped(example.trace.visits)):
        added = {arc: searched.edges[arc] for visit in visits for arc in visit.added}
        found |= {arc: state for arc, state in added.items() if arc in example.states}
        closer = {node: d for visit in visits for node, d in visit.closer.items()}
        distances |= {node: d for node, d in closer.items() if node in example.nodes}
        visited = {visit.node for visit in visits} & example.nodes
        bold = added.keys() & example.states.keys()
        left = replace(sample, marked=visited, mark="Being searched", bold=bold)
        right = replace(
            left, title="What the search has found", edges=dict(found), distances=dict(distances)
        )
        if len(visits) == 1:
            title = f"Look at the edges into {example.name(visits[0].node)}"
        else:
            low, high = visits[0].distance, visits[-1].distance
            span = f"d = {low}" if low == high else f"d = {low} to {high}"
            title = f"Look at the edges into the {len(visits):,} nodes at {span}"
        opening = (
            "The search runs backward from the root, nearest nodes first. A node's distance d is "
            "the number of boosts needed between it and the root. "
        )
        text = opening * (number == 0) + _visit_text(example, visits, len(added), closer)
        yield Slide("Search", title, text, left, right)


def _grouped(visits: list[Visit]) -> list[list[Visit]]:
    """A slide for each visit if they are few; otherwise for the root, and then each distance."""
    if len(visits) <= MAX_SEARCH_SLIDES:
        return [[visit] for visit in visits]
    levels = itertools.groupby(visits[1:], lambda v: min(v.distance, MAX_SEARCH_SLIDES - 2))
    return [visits[:1], *(list(level) for _, level in levels)]


def _visit_text(
    example: Example, visits: Sequence[Visit], added: int, closer: dict[int, int]
) -> str:
    sentences = []
    nearest, farthest = visits[0].distance, visits[-1].distance
    same = [node for node, distance in closer.items() if distance == nearest]
    further = [node for node, distance in closer.items() if distance > nearest]
    if same:
        sentences.append(f"A live edge costs no boost: d = {nearest} for {names(example, same)}.")
    if further:
        distance = f"{'=' if nearest == farthest else '≥'} {nearest + 1}"
        sentences.append(
            f"A live-upon-boost edge costs one boost: d {distance} for {names(example, further)}."
        )
    if (spare := added - len(closer)) > 0:
        verb = "is kept, but gives" if spare == 1 else "are kept, but give"
        sentences.append(
            f"{count(spare, 'other edge' if closer else 'edge')} {verb} no shorter way."
        )
    if pruned := sum(len(visit.pruned) for visit in visits):
        sentences.append(
            f"The search skips {count(pruned, 'edge')} that would take more than the "
            f"{count(example.trace.k, 'boost')} allowed."
        )
    if seeds := example.seeds.intersection(closer):
        verb = "is a seed" if len(seeds) == 1 else "are seeds"
        sentences.append(f"{names(example, seeds)} {verb}: the search goes no further there.")
    return " ".join(sentences) or "No edge leads in, or only blocked ones: this is a dead end."


def _verdict(example: Example, sample: Scene) -> Slide:
    trace = example.trace
    searched, boosts = trace.searched, count(trace.k, "boost")
    root = example.name(searched.root)
    if trace.kind == "activated":
        cause = (
            f"The root {root} is a seed"
            if searched.root in example.seeds
            else f"A path of live edges leads from the seed {names(example, _nearest(searched))} "
            f"to {root}"
        )
        text = f"{cause}, so no boost can add anything. The sample is counted and thrown away."
    elif trace.kind == "hopeless":
        text = (
            f"The search met no seed, so no choice of {boosts} gets the campaign to {root}. The "
            "sample is counted and thrown away."
        )
    else:
        needed, proper = searched.from_seeds[searched.root], keep_paths_to_root(searched)
        text = (
            f"It is not activated: no seed has a live path to {root}. Nor is it hopeless: with "
            f"{boosts} allowed, the seed {names(example, _nearest(searched))} needs {needed}. The "
            f"PRR-graph proper is the {count(len(proper.nodes), 'node')} and "
            f"{count(len(proper.edges), 'edge')} between seeds and root. It is kept, once "
            "compressed."
        )
    found = replace(sized("What the search found", searched), distances=searched.to_root)
    return Slide("Verdict", f"This sample is {trace.kind}", text, sample, found)


def _nearest(graph: PrrGraph) -> list[int]:
    return [min(graph.seeds, key=lambda seed: (graph.to_root[seed], seed))]


def _compression(example: Example) -> Iterator[Slide]:
    trace = example.trace
    graphs = itertools.pairwise([trace.searched, *trace.steps.values()])
    for step, (before, after) in zip(trace.steps, graphs, strict=True):
        gone = before.nodes - after.nodes
        marked, mark = gone, "To be dropped"
        dropped = _dropped(example, gone, len(before.edges.keys() - after.edges.keys()))
        new = after.edges.keys() - before.edges.keys()
        if step == "merge":
            title, mark = "Merge whoever is active anyway", "To be merged"
            text = (
                f"Active without any boost: {names(example, gone)}. It does not matter how, so one "
                "super-seed stands for all such nodes, and edges into them are dropped."
            )
        elif step == "trim":
            title = "Drop the dead ends"
            text = f"Only what lies on a path from the super-seed to the root matters. {dropped}"
        elif step == "budget":
            title = "Drop what needs too many boosts"
            text = (
                "Add the boosts that a node needs from the super-seed to those it needs to the "
                f"root. Above k = {trace.k:,}, no allowed set can use it. {dropped}"
            )
        elif step == "shortcut":
            title, mark = "Link straight to the root", "Live path to the root"
            marked = frozenset(v for v, d in before.to_root.items() if d == 0) - {before.root}
            text = (
                "A node with a live path to the root needs no other way there, so one live edge to "
                "the root replaces all its out-edges. "
            ) + (f"That holds for {names(example, marked)}." if marked else "Here there is none.")
        else:
            title = "Drop what the links cut off"
            text = f"The new links can leave a node with no way in from the super-seed. {dropped}"
        left = replace(sized("Before", before), marked=marked, mark=mark)
        yield Slide("Compress", title, text, left, replace(sized("After", after), bold=new))


def _dropped(example: Example, nodes: Collection[int], edges: int) -> str:
    if nodes:
        return f"That removes {names(example, nodes)}."
    return f"That removes {count(edges, 'edge')}." if edges else "Here that removes nothing."


def _critical(example: Example) -> Slide:
    searched, final = example.trace.searched, example.trace.final
    here = f"Here: {names(example, final.critical)}." if final.critical else "Here there is none."
    text = (
        "A node is critical if boosting it alone activates the root: it has an edge from the "
        f"super-seed, and a live path to the root. {here} Compression changed no answer for any "
        f"set of up to {count(example.trace.k, 'boost')}."
    )
    ways = {(SUPER_SEED, v) for v in final.critical} | {(v, final.root) for v in final.critical}
    left = replace(sized("Before compression", searched), critical=final.critical)
    right = replace(sized("After compression", final), critical=final.critical, bold=ways)
    return Slide("Critical nodes", "Read off the critical nodes", text, left, right)


def _what_if(example: Example, boosted: Collection[int]) -> Slide:
    trace = example.trace
    sample = Scene("The sample: click an edge or a node", example.states, editable=True)
    result = sized("Compressed" if trace.steps else "Searched, and thrown away", trace.final)
    title = f"This sample is {trace.kind}"
    if trace.steps:
        critical = trace.final.critical
        verb = "is" if len(critical) < 2 else "are"
        title += f", and {names(example, critical) or 'no node'} {verb} critical"
    left = boosted_scene(sample, example.known, boosted)
    right = boosted_scene(result, trace.final, boosted)
    return Slide(WHAT_IF, title, _outcome(example, boosted), left, right)


def _outcome(example: Example, boosted: Collection[int]) -> str:
    graph, k = example.known, example.trace.k
    root = example.name(graph.root)
    if example.trace.kind == "activated":
        return f"The root {root} is active without any boost, so no boost can add anything."
    if not boosted:
        return (
            f"Without boosts, the campaign does not reach the root {root}. Click an edge to make "
            "it live, live upon boost or blocked. Click a node to put it in the boosted set B."
        )
    if critical := graph.critical.intersection(boosted):
        verb = "is" if len(critical) == 1 else "are each"
        text = f"The root {root} is reached: {_people(example, critical)} {verb} enough alone."
    elif graph.f(boosted):
        text = (
            f"The root {root} is reached, but by no single boost: they work only together. The "
            "lower bound misses such teamwork, and greedy choice can too."
        )
    else:
        text = f"No path from a seed to the root {root} is live all the way."
    if len(boosted) > k:
        text += f" The search allows only {count(k, 'boost')}, and skips paths that need more."
    return f"You boost {_people(example, boosted)}. {text}"


def _people(example: Example, nodes: Collection[int]) -> str:
    return listed(sorted(map(example.person, nodes)), NAMES_SHOWN)
