"""Running Streamlit in this process, so that the engine loads while the browser does."""

import gc
import importlib
import threading

from streamlit.web import cli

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
    gc.set_threshold(50_000)  # loading makes millions of objects, and none of them is garbage
    threading.Thread(target=_preload, name="kboost-preload", daemon=True).start()
    cli.main(["run", "app.py", *flags], prog_name="streamlit", standalone_mode=False)


def _preload() -> None:
    for module in PRELOADED:
        importlib.import_module(module)
    compiling.start()
