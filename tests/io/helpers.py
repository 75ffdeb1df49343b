import io
import warnings

import pytest

from kboost.io.read import read_network
from kboost.model.errors import InputError, InputWarning


def upload(data, name):
    file = io.BytesIO(data.encode() if isinstance(data, str) else data)
    file.name = name
    return file


def read(data, **options):
    """Warnings are left to `Network.warnings`."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return read_network(data.encode() if isinstance(data, str) else data, **options)


def edges(network, numbers="p"):
    """{(source, target): p}, by label."""
    columns = network.sources, network.targets, getattr(network, numbers)
    return {
        (network.labels[u], network.labels[v]): pytest.approx(p, abs=1e-12)
        for u, v, p in zip(*(column.tolist() for column in columns), strict=True)
    }


def arcs(network):
    """The edges as one sorted line, such as "a>b b>c"."""
    return " ".join(sorted(f"{u}>{v}" for u, v in edges(network)))


def report(network):
    return " ".join(network.notes)


def refusal(data, **options):
    with pytest.raises(InputError) as caught:
        read(data, **options)
    return str(caught.value)
