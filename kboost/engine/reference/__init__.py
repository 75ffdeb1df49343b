"""The paper's Algorithm 1 in plain Python: slow, readable, and with every step on record.

It shares only its coins with the fast sampler, which must agree with it sample by sample.
"""

from kboost.engine.reference.generation import KINDS, Trace, generate
from kboost.engine.reference.prr_graph import SUPER_SEED, Arc, PrrGraph
from kboost.engine.reference.search import TooLarge, Visit
from kboost.engine.reference.world import Wiring, World

__all__ = [
    "KINDS",
    "SUPER_SEED",
    "Arc",
    "PrrGraph",
    "TooLarge",
    "Trace",
    "Visit",
    "Wiring",
    "World",
    "generate",
]
