"""One set of colours for every figure, legible on light and dark pages alike.

The hues are Okabe and Ito's, which readers with any common colour blindness can tell apart.
Roles carry a shape too, so that colour is never the only cue.
"""

BLUE = "#1F83C3"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
OLIVE = "#A89B1C"
GREY = "#8894A2"

SERIES = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, OLIVE, GREY)
"""Colours for the lines of a chart, in order."""

MARKERS = ("circle", "diamond", "square", "triangle-up", "x", "star", "triangle-down", "cross")
"""Plotly marker symbols that go with `SERIES`."""

SEED, SEED_SHAPE = BLUE, "square"
BOOSTED, BOOSTED_SHAPE = ORANGE, "diamond"
OWN, OWN_SHAPE = PURPLE, "triangle"  # a boost that the user chose
PLAIN = "#A9B3BF"
GAIN = GREEN
NO_GAIN = "#8894A250"  # see-through, so that it recedes on a dark page as on a light one


def faded(color: str, opacity: float) -> str:
    """A "#RRGGBB" colour made see-through."""
    red, green, blue, _ = _channels(color)
    return f"rgba({red},{green},{blue},{opacity:.2f})"


def blend(start: str, end: str, share: float) -> str:
    """The colour `share` (0 to 1) of the way from `start` to `end`."""
    share = min(max(share, 0.0), 1.0)
    pairs = zip(_channels(start), _channels(end), strict=True)
    mixed = "#" + "".join(f"{round(a + (b - a) * share):02X}" for a, b in pairs)
    return mixed.removesuffix("FF")


def _channels(color: str) -> bytes:
    """Red, green, blue and opacity."""
    return bytes.fromhex(color[1:].ljust(8, "F"))
