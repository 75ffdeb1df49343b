"""The decorators that compile kernels, and their cache on disk."""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba import extending
from numba.core.caching import FunctionCache

# Left to numba, this import comes with the first kernel call. It adds to a table of types that
# other threads read without a lock, and their calls then fail.
from numba.experimental import function_type  # noqa: F401

Function = TypeVar("Function", bound=Callable[..., Any])
COMMON_OPTIONS: Any = {"error_model": "numpy", "no_cfunc_wrapper": True}
INLINE_OVERLOAD: Any = {"jit_options": {"forceinline": True, "_nrt": False}, "strict": False}
_method_names: set[str] = set()

# numba's hints do not describe how these rewrite a signature.
intrinsic: Any = extending.intrinsic
overload: Any = extending.overload
overload_method: Any = extending.overload_method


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
    helper: Any = numba.njit(**options, **COMMON_OPTIONS)(function)
    if helper is function:  # with NUMBA_DISABLE_JIT
        return function
    # numba would compile it again for each constant argument, which merging folds in anyway.
    template_for = helper.get_call_template
    helper.get_call_template = lambda types, named: template_for(
        tuple(map(numba.types.unliteral, types)), named
    )
    return cast(Function, helper)


def inlined_method(function: Function) -> Function:
    """Let kernels call a method of a named tuple. Its class picks the code, at compile time."""

    @wraps(function)  # numba reads the signature
    def of_its_class(self: Any, *arguments: Any) -> Any:
        return getattr(self.instance_class, function.__name__, None)

    if function.__name__ not in _method_names:  # numba takes one overload for each name
        _method_names.add(function.__name__)
        options = INLINE_OVERLOAD["jit_options"] | COMMON_OPTIONS
        overload_method(
            numba.types.BaseNamedTuple, function.__name__, jit_options=options, strict=False
        )(of_its_class)
    return function


class _KernelCache(FunctionCache):
    """numba's cache, except that a damaged file or a failed write costs only a compilation."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            self._forget()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:  # the index is written first, and may now name the wrong file
            self._forget()

    def _forget(self) -> None:
        with suppress(OSError):
            self.flush()


def _compile(function: Function, **options: Any) -> Function:
    compiled: Any = numba.njit(nogil=True, **options, **COMMON_OPTIONS)(function)
    folder = _cache_folder(_floor_of(Path(inspect.getfile(function)).resolve()))
    config: Any = numba.config
    if folder is None or config.DISABLE_JIT:
        return cast(Function, compiled)
    # numba reads its setting on making a cache; other libraries must keep theirs.
    before, config.CACHE_DIR = config.CACHE_DIR, folder
    try:
        compiled._cache = _KernelCache(function)  # where `cache=True` would put numba's own
    finally:
        config.CACHE_DIR = before
    return cast(Function, compiled)


def _floor_of(source: Path) -> Path:
    """The folder right under `kboost` that holds a source file. Kernels call no other's kernels."""
    package = Path(__file__).resolve().parents[2]
    return next((up for up in source.parents if up.parent == package), source.parent)


def engine_digest() -> str:
    """Tells apart two engines of the same version, as of the time when they were imported."""
    return _digest(_floor_of(Path(__file__).resolve()))


@cache
def _digest(floor: Path) -> str:
    digest = hashlib.sha256()
    for source in sorted({*floor.rglob("*.py"), Path(__file__).resolve()}, key=Path.as_posix):
        digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


@cache
def _cache_folder(floor: Path) -> str | None:
    """A writable folder named after a floor's source, or None.

    numba alone misses a change in a callee that lives in another file.
    """
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("kboost")
    folder = Path(root, f"{floor.name}-{_digest(floor)}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return str(folder)
