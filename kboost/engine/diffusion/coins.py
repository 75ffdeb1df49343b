"""Coins by hashing.

The coin of an edge in a sample is a hash of (stream, sample, edge). Nothing is stored, an edge
can be asked twice, any sample can be replayed, and no result depends on how work is split.
A coin is uniform below 2³¹, and an edge is live if its coin is below the threshold of its p.

Each primitive is written twice: in plain Python, which is its definition, and in LLVM vector
code for kernels. LLVM lowers that to whatever the processor has, with the same result.
"""

import hashlib
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from kboost.engine.runtime.jit import INLINE_OVERLOAD, intrinsic, overload
from kboost.model.arrays import Floats, Ints

LANES = 16  # edges tossed at once
CERTAIN = 1 << 31
_WORD = (1 << 64) - 1
# SplitMix64 makes a sample's key. Three rounds of multiply and shift then make an edge's coin.
_GOLDEN, _KEY_ROUNDS = 0x9E3779B97F4A7C15, ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))
_COIN_ROUNDS = ((0x9E3779B1, 16), (0x21F0AAAD, 15), (0x735A2D97, 15))


def stream_of(random_seed: int, *purpose: object) -> int:
    """An independent stream of coins for each purpose."""
    digest = hashlib.sha256(repr((int(random_seed), *purpose)).encode()).digest()
    return int.from_bytes(digest[:8], "little", signed=True)


def thresholds(p: Floats) -> Ints:
    """Integer thresholds, exact at 0 and 1 alone, padded so that a last full toss is in bounds."""
    padded = np.zeros(len(p) + LANES, np.uint32)
    padded[: len(p)] = np.maximum(p * CERTAIN, p > 0)
    return padded


def sample_key(stream: int, sample: int) -> int:
    """The 64 random bits from which all of a sample's coins follow."""
    key = (int(stream) + int(sample) * _GOLDEN) & _WORD
    for shift, factor in _KEY_ROUNDS:
        key = ((key ^ (key >> shift)) * factor) & _WORD
    key ^= key >> 31
    return key - (key >> 63 << 64)


def coins(key: int, edges: Ints) -> Ints:
    low, high = np.uint32(int(key) & 0xFFFFFFFF), np.uint32(int(key) >> 32 & 0xFFFFFFFF)
    state = edges.astype(np.uint32) ^ low
    for round_, (factor, shift) in enumerate(_COIN_ROUNDS):
        state *= np.uint32(factor)
        state ^= state >> np.uint32(shift)
        if round_ == 0:
            state += high
    return state >> np.uint32(1)


def toss(key: int, limits: Ints, first: int, stop: int) -> int:
    """Bit i is set if edge first + i, short of `stop`, has its coin below its limit."""
    edges = np.arange(first, min(stop, first + LANES))
    return sum(1 << int(lane) for lane in np.flatnonzero(coins(key, edges) < limits[edges]))


def lowest_bit(mask: int) -> int:
    return (int(mask) & -int(mask)).bit_length() - 1


_I16, _I32, _I64 = ir.IntType(LANES), ir.IntType(32), ir.IntType(64)
_VECTOR = ir.VectorType(_I32, LANES)


def _spread(builder: Any, word: Any) -> Any:
    """The low half of a 64-bit word in every lane."""
    single = builder.insert_element(_VECTOR(ir.Undefined), builder.trunc(word, _I32), _I32(0))
    return builder.shuffle_vector(single, single, _VECTOR([0] * LANES))


@intrinsic
def _vector_toss(_: Any, key: Any, limits: Any, first: Any, stop: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        key, limits, first, stop = arguments
        edges = builder.add(_spread(builder, first), _VECTOR(list(range(LANES))))
        state = builder.xor(edges, _spread(builder, key))
        for round_, (factor, shift) in enumerate(_COIN_ROUNDS):
            state = builder.mul(state, _VECTOR([factor] * LANES))
            state = builder.xor(state, builder.lshr(state, _VECTOR([shift] * LANES)))
            if round_ == 0:
                state = builder.add(state, _spread(builder, builder.lshr(key, _I64(32))))
        data = cgutils.create_struct_proxy(signature.args[1])(context, builder, limits).data
        address = builder.bitcast(builder.gep(data, [first]), _VECTOR.as_pointer())
        coin = builder.lshr(state, _VECTOR([1] * LANES))
        below = builder.icmp_unsigned("<", coin, builder.load(address, align=4))
        inside = builder.icmp_unsigned("<", edges, _spread(builder, stop))
        return builder.zext(builder.bitcast(builder.and_(below, inside), _I16), _I64)

    return types.int64(types.int64, limits, types.int64, types.int64), generate


@intrinsic
def _machine_key(_: Any, stream: Any, sample: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        key = builder.add(arguments[0], builder.mul(arguments[1], _I64(_GOLDEN)))
        for shift, factor in _KEY_ROUNDS:
            key = builder.mul(builder.xor(key, builder.lshr(key, _I64(shift))), _I64(factor))
        return builder.xor(key, builder.lshr(key, _I64(31)))

    return types.int64(types.int64, types.int64), generate


@intrinsic
def _trailing_zeros(_: Any, mask: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.int64(types.int64), generate


@overload(toss, **INLINE_OVERLOAD)
def _compiled_toss(key: Any, limits: Any, first: Any, stop: Any) -> Any:
    return lambda key, limits, first, stop: _vector_toss(key, limits, first, stop)


@overload(sample_key, **INLINE_OVERLOAD)
def _compiled_key(stream: Any, sample: Any) -> Any:
    return lambda stream, sample: _machine_key(stream, sample)


@overload(lowest_bit, **INLINE_OVERLOAD)
def _compiled_lowest_bit(mask: Any) -> Any:
    return lambda mask: _trailing_zeros(mask)
