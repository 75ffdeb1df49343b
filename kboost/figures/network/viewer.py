"""The scripts and styles that show a `Drawing` in a browser, in the dashboard or by itself."""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from kboost.figures.network.drawing import Drawing

# The picture takes the height that its legend leaves.
FILL_THE_WINDOW = """
body { margin: 0; }
.kboost-graph { --graph-height: auto; box-sizing: border-box; height: 100vh; display: flex;
  flex-direction: column; }
.stage { flex: 1; }
"""


@cache
def viewer_source(kind: str) -> str:
    """The viewer's "html", "css" or "js"."""
    return Path(__file__).with_name(f"graph_view.{kind}").read_text(encoding="utf-8")


@cache
def vis_network() -> str:
    """A JavaScript expression whose value is the vis-network library."""
    # Importing pyvis would load IPython, which is slow; only the script that it ships is needed.
    spec = find_spec("pyvis")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("Pictures of networks need pyvis.", name="pyvis")
    script = Path(spec.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js"
    body = script.read_text(encoding="utf-8").split("//# sourceMappingURL")[0]
    return f"(() => {{ const exports = {{}}, module = {{ exports }};\n{body}\nreturn exports; }})()"


def viewer_page(drawing: Drawing, alt: str) -> str:
    """A whole HTML page that shows the drawing, and loads nothing."""
    data = json.dumps(drawing.to_dict() | {"alt": alt}).replace("<", "\\u003c")
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8"><title>kboost</title>'
        f"<style>{viewer_source('css')}{FILL_THE_WINDOW}</style></head>"
        f'<body>{viewer_source("html")}<script type="module">{viewer_source("js")}\n'
        f'new GraphView(document.querySelector(".kboost-graph"), {vis_network()})'
        f".update({data}, () => {{}});</script></body></html>"
    )
