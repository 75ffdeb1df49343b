"""Where a network's probabilities come from, in a form that a result can carry."""

from __future__ import annotations

from dataclasses import dataclass, field

from kboost.model.fitted.findings import Findings
from kboost.model.fitted.parameters import Period
from kboost.model.fitted.running import Running
from kboost.model.ingest.assemble import P_NOTE
from kboost.model.network import Network
from kboost.model.probabilities import DEFAULT_BETA
from kboost.text.amounts import Interval, interval

LEARNED_NOTE = f"{P_NOTE}are learned from"
"""How the note of `learn_probabilities` starts. Its networks are known by it, also once saved."""


@dataclass(frozen=True)
class Origin:
    """The source of p and p′.

    Attributes:
        probability: As in `Network`, except that it is "learned" after `learn_probabilities`.
        beta: As in `Network`.
        note: The import report's sentence on p.
        findings: Those of the fit, if the probabilities are fitted.
        period, running: That model's step of time, and its campaign under way.
    """

    probability: str | float = "file"
    beta: float | None = None
    note: str = ""
    findings: Findings | None = None
    period: Period = field(default_factory=Period)
    running: Running | None = None

    @property
    def is_given(self) -> bool:
        """Whether p came with the data, so that kboost knows of no doubt in it."""
        return self.probability == "file"

    @property
    def is_guessed(self) -> bool:
        """Whether p is assumed, or learned in a way that overstates it."""
        return not self.is_given and self.findings is None

    def interval(self, estimate: Interval, *, exact: bool) -> str:
        """As in "95% interval 11.2 to 12.0". Nothing is called exact that rests on a guess."""
        if exact and not self.is_given:
            return "if the probabilities are right"
        if exact and self.beta == DEFAULT_BETA:
            return "if β is 2"
        return interval(estimate, exact=exact)

    @classmethod
    def of(cls, network: Network) -> Origin:
        note = next((note for note in network.notes if note.startswith(P_NOTE)), "")
        is_learned = network.probability == "file" and note.startswith(LEARNED_NOTE)
        return cls(
            probability="learned" if is_learned else network.probability,
            beta=network.beta,
            note=note,
            findings=network.fitted.findings if network.fitted else None,
            period=network.fitted.period if network.fitted else Period(),
            running=network.fitted.running if network.fitted else None,
        )
