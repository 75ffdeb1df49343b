"""The scripts, styles and images that the dashboard sends to the browser."""

from functools import cache
from pathlib import Path

WEB_FOLDER = Path(__file__).parents[1] / "web"


@cache
def web_source(name: str) -> str:
    return (WEB_FOLDER / name).read_text(encoding="utf-8")
