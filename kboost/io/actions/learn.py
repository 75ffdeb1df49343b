"""Probabilities learned from behaviour.

The method is from Goyal, Bonchi and Lakshmanan, "Learning Influence Probabilities in Social
Networks" (WSDM 2010).
"""

from __future__ import annotations

import math
from datetime import timedelta
from typing import TYPE_CHECKING, Any

import numpy as np

from kboost.io.nodes.finder import LabelFinder
from kboost.io.source import errors_of
from kboost.model import probabilities
from kboost.model.arrays import Floats, Ints, row_starts
from kboost.model.errors import InputError
from kboost.model.ingest.assemble import BOOSTED_NOTE, P_NOTE, beta_note
from kboost.model.ingest.build import with_note
from kboost.model.network import Network
from kboost.text.amounts import count

if TYPE_CHECKING:
    from kboost.io.actions.log import ActionLog

LOOKUPS_AT_ONCE = 2_000_000
LOG_NOTE = "The log "


def learn_probabilities(
    network: Network, log: Any, *, window: float | str | timedelta | None = None
) -> Network:
    """The same edges, with p(u, v) the share of u's items that v took up later.

    This is the static Bernoulli model of Goyal, Bonchi and Lakshmanan (2010): if u took up ten
    items, and v took up three of them afterwards, p(u, v) is 0.3.

    Args:
        network: Its β is kept, or 2 if it had its own p′.
        log: A table of user, item and time, or one cascade a line: a path, bytes, a file object
            or a DataFrame. Only a user's first action on an item counts.
        window: The longest delay that counts. A number is in the log's own unit, which is
            seconds for dates. "12h", "7d" and a `timedelta` work too.

    Returns:
        A `Network` with the learned p, and p′ from β. Its `notes` say how the log was read.

    Raises:
        InputError: The log cannot be read, or none of its users is in the network.

    Examples:
        Bo followed Ann on one of her two items:

        >>> import kboost
        >>> network = kboost.read_network([("Ann", "Bo")])
        >>> log = b"user,item,time\\nAnn,film,1\\nBo,film,2\\nAnn,book,3"
        >>> learn_probabilities(network, log).p.tolist()
        [0.5]
    """
    from kboost.io.actions.log import read_log
    from kboost.io.actions.times import duration, unit_of

    longest, has_unit = (math.inf, False) if window is None else duration(window)
    with errors_of(log):
        actions = read_log(log, LabelFinder(network))
        if (actions.users < 0).all():
            raise InputError(f"None of its users is in {network.name}. {actions.note}")
    within = "" if window is None else f", within {window}"
    if has_unit and not actions.dated:
        unit, seconds = unit_of(actions.times)
        longest /= seconds
        within += f" (taking its times as {unit})"
    elif window is not None and not has_unit and actions.dated:
        within += " seconds"
    p = _shares(network, actions, longest)
    beta = network.beta or probabilities.DEFAULT_BETA
    learned = network._with(
        p=p, p_boosted=probabilities.boosted(p, beta), beta=beta, probability="file"
    )
    summary = (
        f"{P_NOTE}are learned from {count(len(actions.users), 'action')}: p(u, v) is the share "
        f"of u's items that v took up later{within}. It is above 0 on "
        f"{np.count_nonzero(p):,} of {count(network.m, 'edge')}."
    )
    strangers = int((actions.users < 0).sum())
    aside = f" Left out {count(strangers, 'action')} by users not in the network."
    learned = with_note(learned, P_NOTE, summary)
    learned = with_note(learned, BOOSTED_NOTE, beta_note(beta))
    return with_note(learned, LOG_NOTE, actions.note + (aside if strangers else ""))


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
