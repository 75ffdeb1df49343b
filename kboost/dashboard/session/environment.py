"""The dashboard's start-up settings, which are environment variables."""

import os

from kboost.model.errors import InputError


def whole_number_in(variable: str, default: int) -> int:
    text = os.environ.get(variable, "").strip()
    if text and not text.isdecimal():
        raise InputError(f"{variable} must be a whole number, not {text!r}.")
    return int(text) if text else default
