"""Running Streamlit in this process, so that the engine loads while the browser does."""

import gc
import importlib
import runpy
import sys
import threading

from kboost.dashboard.internals import stop_address_look_ups
from kboost.dashboard.session import compiling

# What the first answer needs. None of it may touch Streamlit, whose runtime does not exist yet.
PRELOADED = (
    "pandas",
    "scipy.sparse.csgraph",
    "kboost.figures.charts.boost_charts",
    "kboost.figures.network.excerpt",
)


def serve(flags: list[str]) -> None:
    """Serve app.py from the working directory, until interrupted."""
    stop_address_look_ups()
    gc.set_threshold(50_000)  # loading makes millions of objects, and none of them is garbage
    threading.Thread(target=_preload, name="kboost-preload", daemon=True).start()
    sys.argv = ["streamlit", "run", "app.py", *flags]
    runpy.run_module("streamlit", run_name="__main__")  # as `python -m streamlit` does


def _preload() -> None:
    for module in PRELOADED:
        importlib.import_module(module)
    compiling.start()
