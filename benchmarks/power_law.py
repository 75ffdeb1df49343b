"""Generated power-law networks of a given size. They only share their size with real ones."""

import numpy as np

from kboost.model.arrays import row_starts
from kboost.model.network import Network
from kboost.model.probabilities import DEFAULT_BETA, boosted

EXPONENT = 2.5  # of the degree distribution
CONCENTRATION = 3  # of the beta distribution that p is drawn from


def power_law_network(nodes: int, edges: int, mean_p: float, random_seed: int = 0) -> Network:
    """Chung–Lu edges over a spanning tree, so that it is weakly connected as the paper's are."""
    random = np.random.default_rng(random_seed)
    running = np.cumsum(np.arange(1, nodes + 1) ** (-1 / (EXPONENT - 1)))

    def draw(below: np.ndarray) -> np.ndarray:
        return np.searchsorted(running, random.random(len(below)) * running[below - 1])

    later = np.arange(1, nodes)
    earlier, outward = draw(later), random.random(nodes - 1) < 0.5
    keys = np.where(outward, earlier * nodes + later, later * nodes + earlier)
    while missing := edges - len(keys):
        tails, heads = draw(np.full(missing, nodes)), draw(np.full(missing, nodes))
        keys = np.sort(np.append(keys, (tails * nodes + heads)[tails != heads]))
        keys = keys[np.diff(keys, prepend=-1) > 0]
    # Shuffled, or the hubs would sit side by side in memory as they do in no real file.
    names = random.permutation(nodes)
    sources, targets = np.divmod(np.sort(names[keys // nodes] * nodes + names[keys % nodes]), nodes)
    p = random.beta(CONCENTRATION * mean_p, CONCENTRATION * (1 - mean_p), edges)
    return Network(
        tuple(map(str, range(nodes))),
        row_starts(sources, nodes),
        targets.astype(np.int32),
        p,
        boosted(p, DEFAULT_BETA),
        beta=DEFAULT_BETA,
        name=f"generated-{nodes}",
        notes=("A generated power-law network, not a real one.",),
    )
