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


class InputWarning(UserWarning):
    """A network was read, but perhaps not as it was meant. The message says how to correct it.

    A program that must not go on in doubt can make it an error:

    >>> import warnings, kboost
    >>> with warnings.catch_warnings(action="error", category=kboost.InputWarning):
    ...     kboost.read_network(b"from,to\\nAnn,NA\\nBo,NA")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    kboost.model.errors.InputWarning: network: 'NA' was read as a node, with 2 edges. ...
    """
