"""The decorators that compile kernels, and their cache on disk."""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba import extending

Function = TypeVar("Function", bound=Callable[..., Any])
COMMON_OPTIONS: Any = {"error_model": "numpy", "no_cfunc_wrapper": True}
INLINE_OVERLOAD: Any = {"jit_options": {"forceinline": True, "_nrt": False}, "strict": False}

# numba's hints do not describe how these two rewrite a signature.
intrinsic: Any = extending.intrinsic
overload: Any = extending.overload


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk."""
    return _compile(function)


def bare_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so runs without reference counts.

    Counting references takes atomic writes, on arrays that all threads share.
    """
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile a helper that allocates nothing, to be merged into the kernels that call it."""
    options: Any = {"_nrt": False, "forceinline": True}
    return cast(Function, numba.njit(**options, **COMMON_OPTIONS)(function))


def _compile(function: Function, **options: Any) -> Function:
    folder = _cache_folder(_floor_of(Path(inspect.getfile(function)).resolve()))
    # numba reads its setting while decorating; other libraries must keep theirs.
    config: Any = numba.config
    before, config.CACHE_DIR = config.CACHE_DIR, folder or ""
    try:
        options |= {"nogil": True, **COMMON_OPTIONS}
        return cast(Function, numba.njit(cache=folder is not None, **options)(function))
    finally:
        config.CACHE_DIR = before


def _floor_of(source: Path) -> Path:
    """The folder right under `kboost` that holds a source file. Kernels call no other's kernels."""
    package = Path(__file__).resolve().parents[2]
    return next((up for up in source.parents if up.parent == package), source.parent)


@cache
def _cache_folder(package: Path) -> str | None:
    """A writable folder named after the package's source, or None.

    numba alone misses a change in a callee that lives in another file.
    """
    digest = hashlib.sha256()
    for source in sorted({*package.rglob("*.py"), Path(__file__).resolve()}):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("kboost")
    folder = Path(root, f"{package.name}-{digest.hexdigest()[:16]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return str(folder)
