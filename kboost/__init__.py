"""Whom to boost so that a campaign spreads furthest through a network."""

from kboost.model.errors import Cancelled, InputError, KboostError
from kboost.model.network import Network
from kboost.model.results import BoostResult, Certificate, Estimate, SeedResult

__version__ = "0.1.0"

__all__ = [
    "BoostResult",
    "Cancelled",
    "Certificate",
    "Estimate",
    "InputError",
    "KboostError",
    "Network",
    "SeedResult",
]
