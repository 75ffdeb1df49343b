"""The errors that kboost raises on purpose."""


class KboostError(Exception):
    """Base of every error whose message is written for the user."""


class InputError(KboostError, ValueError):
    """A file, list or setting cannot be used. The message names the cause and the place.

    >>> import kboost
    >>> kboost.boost(kboost.read_network("figure-1"), ["s"], 0)
    Traceback (most recent call last):
    kboost.model.errors.InputError: k must be at least 1, not 0.
    """


class Cancelled(KboostError):
    """Raise this from a `progress` callback to stop a long call.

    >>> import kboost
    >>> def stop(share, step):
    ...     raise kboost.Cancelled
    >>> kboost.boost(kboost.read_network("figure-1"), ["s"], 1, progress=stop)
    Traceback (most recent call last):
    kboost.model.errors.Cancelled
    """
