"""The parts that the outlines of a boosted set and of a plan share."""

from collections.abc import Mapping

from kboost.figures import assumptions
from kboost.figures.basis import Basis
from kboost.figures.charts.columns import group_columns
from kboost.figures.outline.blocks import Block, Note, Section, Table, Tags, section
from kboost.figures.sentences import groups_sentence
from kboost.model.results import CampaignResult
from kboost.text.names import shortened

GROUPS_SHOWN = 12


def basis_blocks(basis: Basis, *, with_boosts: bool = True) -> list[Block]:
    """What must stand beside any answer: the fit's warnings, what is assumed, and the settings."""
    settings = basis.settings
    blocks: list[Block] = [Note(text, "warning") for text in assumptions.fit_warnings(basis)]
    if caveat := assumptions.caveat_sentence(basis, with_boosts=with_boosts):
        blocks.append(Note(caveat, "caveat"))
    if wave := assumptions.wave_sentence(basis):
        blocks.append(Note(wave, "caveat"))
    if phrases := assumptions.model_phrases(settings) + assumptions.constraint_phrases(settings):
        blocks.append(Tags(phrases))
    return blocks


def groups_section(
    result: CampaignResult, spend_columns: Mapping[str, list[str]] | None = None
) -> Section:
    """The reach by group, and for a plan also what is spent on each."""
    groups = result.groups
    columns = group_columns(groups)
    topic = "Spend and reach" if spend_columns else "Reach"
    heading = f"{topic} by {shortened(result._settings.groups or 'group')}"
    reached = columns.pop("Reached")  # it stays last, beside its bar
    columns = {**columns, **(spend_columns or {}), "Reached": reached}
    remark = None
    if any(group.share_before.mean for group in groups):
        remark = Note("The figure before the arrow is what would be reached anyway.")
    shares = [(group.share_before.mean, group.share.mean) for group in groups]
    table = Table(columns, GROUPS_SHOWN, shares=shares)
    return section("groups", heading, groups_sentence(groups), table, remark)
