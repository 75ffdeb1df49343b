"""The errors that kboost raises on purpose."""


class KboostError(Exception):
    """Base of every error whose message is written for the user."""


class InputError(KboostError, ValueError):
    """A file, list or setting cannot be used. The message names the cause and the place."""


class Cancelled(KboostError):
    """Raise this from a `progress` callback to stop a long call."""
