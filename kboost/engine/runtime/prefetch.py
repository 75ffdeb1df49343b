"""Asking the processor for memory ahead of need. On large networks, waiting for it is the cost."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from kboost.engine.runtime.jit import INLINE_OVERLOAD, intrinsic, overload
from kboost.model.arrays import Ints

_READ, _KEEP_CLOSE, _DATA = (ir.IntType(32)(flag) for flag in (0, 3, 1))


def prefetch(array: Ints, index: int | np.integer) -> None:
    """A hint that changes no result. The index may be out of bounds."""


@intrinsic
def _prefetch(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = cgutils.create_struct_proxy(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        hint = (address, _READ, _KEEP_CLOSE, _DATA)
        kind = ir.FunctionType(ir.VoidType(), [part.type for part in hint])
        builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), hint)

    return types.void(array, types.int64), generate


@overload(prefetch, **INLINE_OVERLOAD)
def _compiled_prefetch(array: Any, index: Any) -> Any:
    return lambda array, index: _prefetch(array, index)
