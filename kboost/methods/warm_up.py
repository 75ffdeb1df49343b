"""Compile the kernels before anyone waits for them."""

from kboost.methods.api.seeds import imm_seeds
from kboost.methods.choose.registry import METHODS
from kboost.methods.compiling import compile_once
from kboost.model.progress import silent


def warm_up() -> None:
    """Those of the main job, then those that choose seeds. Any other compiles on first use."""
    compile_once(METHODS["prr-boost"], 2, 0.5, 1.0, progress=silent)
    compile_once(imm_seeds, 1, 0.5, 1.0, progress=silent)
