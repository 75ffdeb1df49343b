"""Exact figures in a set number of digits, for lessons that a class checks by hand."""


def figure_of(number: float, digits: int = 3) -> str:
    """So many significant digits, and all of those before the point."""
    rounded = float(f"{number:.{digits}g}")
    return f"{number:,.0f}" if rounded >= 10 ** (digits - 1) else f"{rounded:,g}"


def short_percent(chance: float) -> str:
    """A chance in few letters. Only a certain outcome shows as 0% or 100%."""
    if 0 < chance < 0.001:
        return "<0.1%"
    if 0.995 <= chance < 1:
        return ">99%"
    return f"{100 * chance:.1g}%" if chance < 0.0095 else f"{chance:.0%}"
