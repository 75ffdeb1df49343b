"""Making a network from its recipe, and making it again from newer files."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, replace
from typing import Any

from kboost.io.read import preview_table, read_network
from kboost.io.recipe import ChosenColumns, Recipe, Upload
from kboost.model.errors import InputError, InputWarning
from kboost.model.ingest.assemble import P_NOTE
from kboost.model.intent.matching import Matching
from kboost.model.intent.people import id_of
from kboost.model.network import Network
from kboost.model.prediction.networks import with_model
from kboost.text.names import columns_sentence

NO_LOG = "The probabilities were learned from a log that this scenario does not hold"

# The network has them. A server's log is no place for what a visitor's file holds.
warnings.filterwarnings("ignore", category=InputWarning, module=__name__)


@dataclass(frozen=True, eq=False)
class Rebuilt:
    recipe: Recipe
    matching: Matching  # from the earlier network to the new one
    remarks: tuple[str, ...] = ()  # on whatever could not be read as before

    @property
    def network(self) -> Network:
        return self.matching.new


def build(recipe: Recipe) -> Network:
    """The recipe's network. Its doubts are in its `warnings`, and are not raised."""
    if recipe.lacks_its_log and (recipe.reverse or recipe.directed is False):
        raise InputError(
            f"{NO_LOG}, so they cannot be learned again for other edges. Bring the log again, or "
            "choose other probabilities first."
        )
    network = _read(recipe)
    if recipe.fitted is not None:
        return with_model(network, recipe.fitted)
    if recipe.log is None:
        return network
    from kboost.io.actions.learn import learn_probabilities

    window, columns = recipe.window.strip() or None, dict(recipe.log_columns)
    return learn_probabilities(network, recipe.log.open(), window=window, columns=columns)


def rebuild(recipe: Recipe, earlier: Network) -> Rebuilt:
    """The recipe's network as a revision of an earlier one."""
    return _matched(recipe, build(recipe), earlier)


def rebuild_on(
    edges: Upload | Network, recipe: Recipe, earlier: Network, **choices: Any
) -> Rebuilt:
    """Newer edges, read as `recipe` read the earlier network. `choices` overrule its fields."""
    remarks = []
    if recipe.lacks_its_log and choices.get("probability") is None:
        remarks.append(f"{NO_LOG}, so they could not be learned again for the newer edges.")
    recipe = replace(_with_source(recipe, edges), **choices)
    if choices.get("columns") or isinstance(edges, Network):
        return _matched(recipe, build(recipe), earlier, remarks)
    try:
        network = build(recipe)
    except InputError:
        kept = _columns_present(edges, recipe.columns)
        if kept == recipe.columns:
            raise
        recipe = replace(recipe, columns=kept)
        network = build(recipe)
    if network.columns and not earlier.columns.items() <= network.columns.items():
        # A guess can come out otherwise on other rows, or with the columns in another order.
        roles = tuple((dict(recipe.columns) | dict(earlier.columns)).items())
        if _columns_present(edges, roles) == roles:
            recipe = replace(recipe, columns=roles)
            network = build(recipe)
        else:
            remarks.append(
                "The newer file lacks a column that was used before, so check how it was read. "
                + columns_sentence(network.columns)
            )
    return _matched(recipe, network, earlier, remarks)


def _read(recipe: Recipe) -> Network:
    source = recipe.source.open() if isinstance(recipe.source, Upload) else recipe.source
    chosen = recipe.read_options()
    if recipe.node_table is None:
        return read_network(source, **chosen)
    (table, columns), *further = (*recipe.earlier_tables, (recipe.node_table, recipe.node_columns))
    chosen["node_columns"] = dict(columns)
    network = read_network(source, nodes=table.open(), **chosen)
    # The edges are in shape by now, but a further table can add people outside the largest piece.
    again = {name: chosen[name] for name in ("largest_component", "random_seed") if name in chosen}
    for table, columns in further:
        network = read_network(network, nodes=table.open(), node_columns=dict(columns), **again)
    return network


def _matched(
    recipe: Recipe, network: Network, earlier: Network, remarks: list[str] | None = None
) -> Rebuilt:
    matching = Matching.between(earlier, network)
    model = network.fitted
    if model is not None and model is earlier.fitted:
        people = tuple(map(matching.new_id, model.people))
        if people != model.people:  # the model knows people by id, and their ids have changed
            running = model.running and model.running.with_ids(matching.new_id)
            recipe = replace(recipe, fitted=replace(model, people=people, running=running))
            matching = replace(matching, new=build(recipe))
    return Rebuilt(recipe, matching, tuple(remarks or ()))


def _with_source(recipe: Recipe, edges: Upload | Network) -> Recipe:
    if isinstance(recipe.source, Network):
        recipe = _with_choices_behind(recipe, recipe.source)
    if isinstance(edges, Upload):
        return replace(recipe, source=edges, sample=None, name=None)
    # A network that is ready-made has been read already.
    recipe = replace(recipe, columns=(), directed=None, reverse=False)
    if edges.attributes:
        recipe = replace(recipe, node_table=None, node_columns=(), earlier_tables=())
    return replace(recipe, source=edges, sample=None, name=None)


def _with_choices_behind(recipe: Recipe, source: Network) -> Recipe:
    """Add the choices by which a network was read. Without its file, its import report has them."""

    def reports(start: str) -> bool:
        return any(note.startswith(start) for note in source.notes)

    if recipe.directed is None and reports("Edges are undirected, as asked"):
        recipe = replace(recipe, directed=False)
    elif recipe.directed is None and reports("Edges are directed, as asked"):
        recipe = replace(recipe, directed=True)
    if reports("Every edge is reversed"):
        recipe = replace(recipe, reverse=not recipe.reverse)
    if reports("Kept the largest"):
        recipe = replace(recipe, largest_component=True)
    is_default = reports(f"{P_NOTE}follow weighted cascade, as the data gives none")
    if recipe.probability is None and source.fitted is not None:
        recipe = replace(recipe, fitted=recipe.fitted or source.fitted)
    elif recipe.probability is None and source.probability != "file" and not is_default:
        recipe = replace(recipe, probability=source.probability)
    if recipe.node_table is None and reports("The node table"):
        recipe = replace(recipe, node_table=_node_table_of(source))
    return recipe


def _node_table_of(network: Network) -> Upload:
    ids = [id_of(network, node) for node in range(network.n)]
    columns: dict[str, Any] = {"id": ids}
    if tuple(ids) != network.labels:
        columns["name"] = network.labels
    columns |= {name: cells for name, cells in network.attributes.items() if name not in columns}
    rows = zip(*columns.values(), strict=True)
    return Upload.of_rows("the earlier node table", [list(columns), *rows])


def _columns_present(edges: Upload, columns: ChosenColumns) -> ChosenColumns:
    """Those choices of columns that the file can honour."""
    header = {role: choice for role, choice in columns if role == "header"}
    if (preview := preview_table(edges.open(), columns=header)) is None:
        return ()

    def is_present(name: str) -> bool:
        parts = (part.strip() for part in name.split(","))  # a target may be several columns
        return name in preview.columns or all(part in preview.columns for part in parts)

    return tuple(
        (role, name)
        for role, name in columns
        if role == "missing" or not isinstance(name, str) or is_present(name)
    )
