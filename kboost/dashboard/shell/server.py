"""Running Streamlit in this process, so that the engine loads while the browser does."""

import gc
import importlib
import threading

from streamlit import net_util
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
    stop_address_look_ups()
    gc.set_threshold(50_000)  # loading makes millions of objects, and none of them is garbage
    threading.Thread(target=_preload, name="kboost-preload", daemon=True).start()
    cli.main(["run", "app.py", *flags], prog_name="streamlit", standalone_mode=False)


def stop_address_look_ups() -> None:
    """Streamlit asks a web service for this computer's address when it meets a foreign origin.

    The only setting that prevents it would also let every origin in.
    """
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def _preload() -> None:
    for module in PRELOADED:
        importlib.import_module(module)
    compiling.start()
