"""Checks of single settings, with the messages that users see."""

import math
from collections.abc import Collection
from numbers import Integral, Rational, Real
from typing import Any

from kboost.model.errors import InputError
from kboost.model.limits import LARGEST_NUMBER


def whole_number(value: object, name: str, *, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}.")
    _check_size(int(value), name)
    if int(value) < least:
        raise InputError(f"{name} must be at least {least}, not {value}.")
    return int(value)


def finite_number(value: object, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not _is_finite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    _check_size(value, name)
    return float(value)


def positive_number(value: object, name: str, *, most: float = math.inf) -> float:
    number = finite_number(value, name)
    if not 0 < number <= most:
        limit = f" and at most {most:g}" if most < math.inf else ""
        raise InputError(f"{name} must be above 0{limit}, not {number:g}.")
    if number < 1 / LARGEST_NUMBER:
        raise InputError(f"{name} is too small. kboost's limit is {1 / LARGEST_NUMBER:g}.")
    return number


def one_of(value: object, name: str, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"Unknown {name} {value!r}. Choose from: {', '.join(choices)}.")
    return value


def _is_finite(number: Real) -> bool:
    return isinstance(number, Rational) or math.isfinite(number)


def _check_size(number: Any, name: str) -> None:
    """The number is neither converted nor shown, as a float cannot hold every whole number."""
    size: Any = abs(number) if isinstance(number, Rational) else abs(float(number))
    if size > LARGEST_NUMBER:
        raise InputError(f"{name} is too large. kboost's limit is {LARGEST_NUMBER:g}.")
