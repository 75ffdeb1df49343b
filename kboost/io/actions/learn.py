"""Probabilities learned from behaviour.

The method is from Goyal, Bonchi and Lakshmanan, "Learning Influence Probabilities in Social
Networks" (WSDM 2010).
"""

from __future__ import annotations

import math
import warnings
from dataclasses import replace
from datetime import timedelta
from typing import TYPE_CHECKING, Any

import numpy as np

from kboost.io.nodes.finder import LabelFinder
from kboost.model import probabilities
from kboost.model.arrays import Floats, Ints, row_starts
from kboost.model.errors import InputError, InputWarning
from kboost.model.ingest.assemble import BOOSTED_NOTE, P_NOTE, beta_note
from kboost.model.ingest.build import with_note
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.origin import LEARNED_NOTE
from kboost.model.ingest.roles import LOG, Columns
from kboost.model.network import Network
from kboost.text.amounts import count

if TYPE_CHECKING:
    from kboost.io.actions.log import ActionLog
    from kboost.io.actions.times import Clock

LOOKUPS_AT_ONCE = 2_000_000
LIKELY_SECONDS = 600  # a smaller bare window on dates was more likely meant as days or hours
LOG_NOTE = "The log "


def learn_probabilities(
    network: Network,
    log: Any,
    *,
    window: float | str | timedelta | None = None,
    columns: Columns | None = None,
) -> Network:
    """The same edges, with p(u, v) the share of u's items that v took up later.

    This is the static Bernoulli model of Goyal, Bonchi and Lakshmanan (2010): if u took up ten
    items, and v took up three of them afterwards, p(u, v) is 0.3.

    It overstates influence, since every earlier friend gets the full credit, even for what
    would have happened anyway. For a forecast, use `fit`.

    Args:
        network: Its β is kept, or 2 if it had its own p′.
        log: A table of user, item and time, or one cascade a line: a path, bytes, a file object
            or a DataFrame. Only a user's first action on an item counts.
        window: The longest delay that counts. A number is in the log's own unit, which is
            seconds for dates. "12h", "7d" and a `timedelta` work too.
        columns: Overrules guesses about the log. Maps "user", "item" or "time" to a column's
            name, its position from 0, or None for no column.

    Returns:
        A `Network` with the learned p, and p′ from β. Its `notes` say how the log was read.

    Raises:
        InputError: The log cannot be read, or none of its users is in the network.

    Warns:
        InputWarning: Where the reading is in doubt, or the log teaches nothing.

    Examples:
        Bo followed Ann on one of her two items:

        >>> import kboost
        >>> network = kboost.read_network([("Ann", "Bo")])
        >>> log = b"user,item,time\\nAnn,film,1\\nBo,film,2\\nAnn,book,3"
        >>> learn_probabilities(network, log).p.tolist()
        [0.5]
    """
    from kboost.io.actions.log import read_log

    actions = read_log(log, LabelFinder(network), columns)
    longest, within, window_doubts = _longest_delay(window, actions.clock)
    p = _shares(network, actions, longest)
    beta = network.beta or probabilities.DEFAULT_BETA
    learned = network._with(
        p=p, p_boosted=probabilities.boosted(p, beta), beta=beta, probability="file"
    )
    learned = learned._with(fitted=None, behaviour=None)  # these take a fitted model's place
    summary = (
        f"{LEARNED_NOTE} {count(len(actions.users), 'action')}: p(u, v) is the share "
        f"of u's items that v took up later{within}. It is above 0 on "
        f"{np.count_nonzero(p):,} of {count(network.m, 'edge')}. That overstates "
        "influence, as every earlier friend gets the full credit. “kboost fit” does not."
    )
    strangers = int((actions.users < 0).sum())
    aside = f" Left out {count(strangers, 'action')} by users not in the network."
    learned = with_note(learned, P_NOTE, summary)
    learned = with_note(learned, BOOSTED_NOTE, beta_note(beta))
    learned = with_note(learned, LOG_NOTE, " ".join(actions.notes) + (aside if strangers else ""))
    doubts = [*actions.doubts, *window_doubts]
    doubts = [replace(doubt, table=LOG.name) for doubt in doubts or _audit(p, actions)]
    for doubt in doubts:
        warnings.warn(f"{network.name}: {doubt}", InputWarning, stacklevel=2)
    outdated = [str(doubt) for doubt in network.doubts if doubt.table == LOG.name]
    return learned._with(
        doubts=(*(doubt for doubt in network.doubts if doubt.table != LOG.name), *doubts),
        notes=(*(note for note in learned.notes if note not in outdated), *map(str, doubts)),
    )


def _longest_delay(
    window: float | str | timedelta | None, clock: Clock
) -> tuple[float, str, list[Doubt]]:
    """The window in the log's own scale and in words, and any doubt about its unit."""
    from kboost.io.actions.times import DAY, duration

    if window is None:
        return math.inf, "", []
    length, has_unit = duration(window)
    within = f", within {window}"
    if has_unit and not clock.dated:
        if clock.unit is None:
            raise InputError(
                "The log's times have no unit, so give the window as a bare number too."
            )
        name, seconds = clock.unit
        return length / seconds, f"{within} (taking its times as {name})", []
    if has_unit or not clock.dated:
        return length, within, []
    doubt = Doubt(
        f"The log has dates, so a window of {window} means {window} seconds.",
        f"For days, write {window}d. For seconds, {window}s.",
    )
    is_short = length < (DAY if clock.whole_days else LIKELY_SECONDS)
    return length, f"{within} seconds", [doubt] if is_short else []


def _audit(p: Floats, log: ActionLog) -> list[Doubt]:
    if not p.any():
        reason = "The log teaches nothing: nobody took up an item after a contact, so every p is 0."
        remedy = f"Check the direction of the edges, and the log's columns ({LOG.flag} ROLE=NAME)."
        return [Doubt(reason, remedy)]
    if len(log.item_names) == 1:
        reason = "The log has one item, so every p is 0 or 1: it says what happened, not a chance."
        return [Doubt(reason, "Fit a model instead, which pools similar edges, or add more items.")]
    return []


def _shares(network: Network, log: ActionLog, window: float) -> Floats:
    """For each edge, look up the items of its less active end among those of the other."""
    known = np.flatnonzero(log.users >= 0)
    item_count = int(log.items.max()) + 1
    keys = log.users[known].astype(np.int64) * item_count + log.items[known]
    order = np.lexsort((~log.starts[known], log.times[known], keys))
    first = order[np.diff(keys[order], prepend=-1) > 0]
    keys, times, starts = keys[first], log.times[known[first]], log.starts[known[first]]
    rows = row_starts(keys // item_count, network.n)
    activity = np.diff(rows)

    from_source = activity[network.sources] <= activity[network.targets]
    walked = np.where(from_source, network.sources, network.targets)
    other = np.where(from_source, network.targets, network.sources).astype(np.int64)
    followed = np.zeros(network.m)
    for edges in _batches(activity[walked]):
        sizes = activity[walked[edges]]
        edge = np.repeat(edges, sizes)
        mine = rows[walked[edge]] + np.arange(len(edge)) - np.repeat(sizes.cumsum() - sizes, sizes)
        wanted = other[edge] * item_count + keys[mine] % item_count
        theirs = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        u, v = np.where(from_source[edge], (mine, theirs), (theirs, mine))
        delay = times[v] - times[u]
        later = (delay > 0) | ((delay == 0) & starts[u] & ~starts[v])
        np.add.at(followed, edge[(keys[theirs] == wanted) & later & (delay <= window)], 1)
    return followed / np.maximum(activity[network.sources], 1)


def _batches(sizes: Ints) -> list[Ints]:
    batch = sizes.cumsum() // LOOKUPS_AT_ONCE
    return np.split(np.arange(len(sizes)), np.flatnonzero(np.diff(batch)) + 1)
