"""The reverse question: the fewest boosts that reach a wanted gain."""

from dataclasses import replace

import numpy as np

from kboost.methods.choose.registry import choose
from kboost.methods.context import Context, open_context
from kboost.methods.measure.answer import measured
from kboost.methods.measure.certificate import certified
from kboost.methods.measure.outcomes import check_groups, with_groups
from kboost.methods.measure.scoring import score
from kboost.methods.measure.shortfall import why_nothing_to_gain
from kboost.methods.method import Choice
from kboost.model.arrays import Ints
from kboost.model.checks import positive_number
from kboost.model.network import Network
from kboost.model.options import DEFAULT_METHOD, Options
from kboost.model.problem import Labels, Numbers, Values
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import BoostResult

MAX_TRIMS = 6
_ROUNDING = 1e-9


def fewest_boosts(
    network: Network,
    seeds: Labels,
    gain: float,
    *,
    method: str = DEFAULT_METHOD,
    epsilon: float = 0.5,
    ell: float = 1.0,
    runs: int | None = None,
    groups: str | None = None,
    beta: Numbers | None = None,
    variant: str = "receptive",
    eligible: Labels | None = None,
    values: Values | None = None,
    already_boosted: Labels | None = None,
    customers: Labels | None = None,
    organic: Numbers | None = None,
    organic_boosted: Numbers | None = None,
    acceptance: Numbers | None = None,
    scale: float = 1.0,
    deadline: int | str | None = None,
    diffusion: str = "cascade",
    random_seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> BoostResult:
    """The smallest set found whose boost is at least `gain`, at the low end of its interval.

    It raises k until the method's choice is enough, and then tries to do with fewer.

    Args:
        network: as from `read_network`.
        seeds: the labels of those who start the campaign.
        gain: the boost wanted, in people or, with `values`, in value.

    The other options are those of `boost`.

    Returns:
        The same as `boost`. If no set reaches the gain, it is the most that can be had, and a
        note says so.

    >>> import kboost
    >>> kboost.fewest_boosts(kboost.read_network("figure-1"), ["s"], 0.25).boosted
    ['v0', 'v1']
    """
    gain = positive_number(gain, "The wanted gain")
    options, progress = Options.among(locals()), progress or silent
    with open_context(network, seeds, options) as context:
        check_groups(context, groups)
        choice, result = fewest_for(context, gain, part_of(progress, 0, 0.9))
        result = certified(context, choice, result, part_of(progress, 0.9, 1))
        return with_groups(context, result, groups, progress)


def fewest_for(context: Context, gain: float, progress: Progress) -> tuple[Choice, BoostResult]:
    """The answer without its certificate, which a page can add later with `certified`."""
    search = _Search(context, gain, part_of(progress, 0, 0.9))
    choice, reached = search.run()
    choice = replace(choice, optimal=False, seconds=search.seconds)  # it was cut short
    choice, result = measured(context, choice, len(choice.nodes), part_of(progress, 0.9, 1))
    notes = []
    if not context.can_gain:
        notes.append(why_nothing_to_gain(context))
    elif not reached:
        notes.append(f"A gain of {gain:,g} is out of sure reach: this is all that boosts add.")
    asked = replace(result._settings, wanted_gain=gain)
    return choice, replace(result, notes=notes + result.notes, _settings=asked)


class _Search:
    """Grow k until a prefix of the method's choice is enough, then try to do with one less."""

    def __init__(self, context: Context, gain: float, progress: Progress) -> None:
        self.context, self.gain, self.progress = context, gain, progress
        self.seconds, self.tries = 0.0, 0

    def run(self) -> tuple[Choice, bool]:
        useful = self.context.useful
        k = 1 if self._enough(useful) else self.context.problem.network.n
        while True:
            choice, size = self._try(k)
            if size or k >= self.context.problem.network.n or len(choice.nodes) >= len(useful):
                break
            k *= 4
        if not size:
            # Nodes that the samples never showed to help can still add up.
            everyone = np.append(choice.nodes, useful[~np.isin(useful, choice.nodes)])
            if not (size := self._enough(everyone)):
                return choice, False
            choice = replace(choice, nodes=everyone)
        for _ in range(MAX_TRIMS):
            if size == 1:
                break
            smaller, smaller_size = self._try(size - 1)
            if not smaller_size:
                break
            choice, size = smaller, smaller_size
        return replace(choice, nodes=choice.nodes[:size], reserve=None), True

    def _try(self, k: int) -> tuple[Choice, int]:
        choice = choose(self.context, self.context.options.method, k, self._next_part())
        self.seconds += choice.seconds
        return choice, self._enough(choice.nodes)

    def _enough(self, nodes: Ints) -> int:
        """The length of the shortest prefix that reaches the gain, or 0."""
        result = score(self.context, nodes, self._next_part(), purpose="fewest").result
        enough = np.flatnonzero(result.curve[:, 1] >= self.gain * (1 - _ROUNDING))
        return int(enough[0]) + 1 if len(enough) else 0

    def _next_part(self) -> Progress:
        self.tries += 1
        return part_of(self.progress, 1 - 0.85 ** (self.tries - 1), 1 - 0.85**self.tries)
