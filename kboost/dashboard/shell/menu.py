"""The pages, in the menu's order. Each name is a script in pages/ and a public address."""

from pathlib import Path

from kboost.io.samples import app_folder

PAGES = {
    "boost": "Boost",
    "network": "Network",
    "history": "History",
    "budget": "Budget",
    "compare": "Compare",
    "sandwich": "Sandwich",
    "prr_graphs": "PRR-graphs",
    "trees": "Trees",
}


def script_of(name: str) -> Path:
    """What `st.page_link` and `st.switch_page` take."""
    return app_folder() / "pages" / f"{name}.py"
