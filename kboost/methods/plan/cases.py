"""What might be true instead of what a plan assumes. The hedge and the table of doubt read this."""

from dataclasses import dataclass, replace

from kboost.model.network import Network
from kboost.model.options import DIFFUSIONS, Options
from kboost.model.prediction.networks import launch_cases

MODEL_NAMES = {"cascade": "the independent cascade", "threshold": "the threshold model"}


@dataclass(frozen=True, eq=False)
class Case:
    """A network and options under which a plan is scored."""

    name: str
    weight: float  # how likely it is, beside the others in its list
    network: Network
    options: Options
    scale: float = 1.0  # about how many times the assumed probabilities it has


def cases_for(network: Network, options: Options) -> list[Case]:
    """List the cases from the weakest to the strongest. One of them is what is assumed."""
    if network.fitted is not None:
        weak, strong = (
            Case(case.name, 0.25, case.network, options, case.scale)
            for case in launch_cases(network)
        )
        return [weak, Case("a typical launch", 0.5, network, options), strong]

    def scaled(name: str, weight: float, scale: float) -> Case:
        return Case(name, weight, network, replace(options, scale=scale * options.scale), scale)

    return [
        scaled("half the probabilities", 0.25, 0.5),
        scaled("the assumed probabilities", 0.5, 1.0),
        scaled("twice the probabilities", 0.25, 2.0),
    ]


def other_models(network: Network, options: Options) -> list[Case]:
    """List a case for each other diffusion model. These are shown, but not hedged against."""
    return [
        Case(
            MODEL_NAMES.get(diffusion, diffusion), 0, network, replace(options, diffusion=diffusion)
        )
        for diffusion in DIFFUSIONS
        if diffusion != options.diffusion
    ]
