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

from kboost.engine.runtime.jit import INLINE_OVERLOAD, inlined, intrinsic, overload
from kboost.model.arrays import Flags, Floats, Ints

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


def padded(numbers: Ints) -> Ints:
    """As 32 bits each, with room after the end so that a last full toss is in bounds."""
    array = np.zeros(len(numbers) + LANES, np.uint32)
    array[: len(numbers)] = numbers
    return array


def thresholds(p: Floats) -> Ints:
    """Padded integer thresholds, exact at 0 and 1 alone."""
    return padded(np.maximum(p * CERTAIN, p > 0))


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


@inlined
def uniform(key: int, number: int) -> float:
    """A single number from 0 up to 1."""
    return (sample_key(key, number) & ((1 << 52) - 1)) / (1 << 52)


def toss(key: int, limits: Ints, first: int, stop: int) -> int:
    """Bit i is set if edge first + i, short of `stop`, has its coin below its limit."""
    edges = np.arange(first, min(stop, first + LANES))
    return _mask(coins(key, edges) < limits[edges])


def toss_by(key: int, owners: Ints, limits: Ints, first: int, stop: int) -> int:
    """Like `toss`, but each edge takes the coin whose number `owners` gives."""
    edges = np.arange(first, min(stop, first + LANES))
    return _mask(coins(key, owners[edges]) < limits[edges])


def below(numbers: Ints, limits: Ints, first: int, stop: int) -> int:
    """Like `toss`, with given numbers in place of coins."""
    edges = np.arange(first, min(stop, first + LANES))
    return _mask(numbers[edges] < limits[edges])


def _mask(flags: Flags) -> int:
    return sum(1 << int(lane) for lane in np.flatnonzero(flags))


def lowest_bit(mask: int) -> int:
    return (int(mask) & -int(mask)).bit_length() - 1


def count_bits(word: int) -> int:
    """The ones among 64 bits. Adding them in pairs would overflow numba's signed integers."""
    return (int(word) & _WORD).bit_count()


_I16, _I32, _I64 = ir.IntType(LANES), ir.IntType(32), ir.IntType(64)
_VECTOR = ir.VectorType(_I32, LANES)


def _spread(builder: Any, word: Any) -> Any:
    """The low half of a 64-bit word in every lane."""
    single = builder.insert_element(_VECTOR(ir.Undefined), builder.trunc(word, _I32), _I32(0))
    return builder.shuffle_vector(single, single, _VECTOR([0] * LANES))


def _places(builder: Any, first: Any) -> Any:
    return builder.add(_spread(builder, first), _VECTOR(list(range(LANES))))


def _load(context: Any, builder: Any, kind: Any, array: Any, first: Any) -> Any:
    data = cgutils.create_struct_proxy(kind)(context, builder, array).data
    return builder.load(builder.bitcast(builder.gep(data, [first]), _VECTOR.as_pointer()), align=4)


def _coins(builder: Any, key: Any, numbers: Any) -> Any:
    state = builder.xor(numbers, _spread(builder, key))
    for round_, (factor, shift) in enumerate(_COIN_ROUNDS):
        state = builder.mul(state, _VECTOR([factor] * LANES))
        state = builder.xor(state, builder.lshr(state, _VECTOR([shift] * LANES)))
        if round_ == 0:
            state = builder.add(state, _spread(builder, builder.lshr(key, _I64(32))))
    return builder.lshr(state, _VECTOR([1] * LANES))


def _mask_below(context: Any, builder: Any, signature: Any, arguments: Any, numbers: Any) -> Any:
    """The last three arguments are the limits, `first` and `stop`."""
    limits, first, stop = arguments[-3:]
    limits = _load(context, builder, signature.args[-3], limits, first)
    inside = builder.icmp_unsigned("<", _places(builder, first), _spread(builder, stop))
    lanes = builder.and_(builder.icmp_unsigned("<", numbers, limits), inside)
    return builder.zext(builder.bitcast(lanes, _I16), _I64)


@intrinsic
def _vector_toss(_: Any, key: Any, limits: Any, first: Any, stop: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        tossed = _coins(builder, arguments[0], _places(builder, arguments[2]))
        return _mask_below(context, builder, signature, arguments, tossed)

    return types.int64(types.int64, limits, types.int64, types.int64), generate


@intrinsic
def _vector_toss_by(_: Any, key: Any, owners: Any, limits: Any, first: Any, stop: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        numbers = _load(context, builder, signature.args[1], arguments[1], arguments[3])
        tossed = _coins(builder, arguments[0], numbers)
        return _mask_below(context, builder, signature, arguments, tossed)

    return types.int64(types.int64, owners, limits, types.int64, types.int64), generate


@intrinsic
def _vector_below(_: Any, numbers: Any, limits: Any, first: Any, stop: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        loaded = _load(context, builder, signature.args[0], arguments[0], arguments[2])
        return _mask_below(context, builder, signature, arguments, loaded)

    return types.int64(numbers, limits, types.int64, types.int64), generate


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


@intrinsic
def _population(_: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.int64), generate


@overload(count_bits, **INLINE_OVERLOAD)
def _compiled_count_bits(word: Any) -> Any:
    return lambda word: _population(word)


@overload(toss, **INLINE_OVERLOAD)
def _compiled_toss(key: Any, limits: Any, first: Any, stop: Any) -> Any:
    return lambda key, limits, first, stop: _vector_toss(key, limits, first, stop)


@overload(toss_by, **INLINE_OVERLOAD)
def _compiled_toss_by(key: Any, owners: Any, limits: Any, first: Any, stop: Any) -> Any:
    return lambda key, owners, limits, first, stop: _vector_toss_by(
        key, owners, limits, first, stop
    )


@overload(below, **INLINE_OVERLOAD)
def _compiled_below(numbers: Any, limits: Any, first: Any, stop: Any) -> Any:
    return lambda numbers, limits, first, stop: _vector_below(numbers, limits, first, stop)


@overload(sample_key, **INLINE_OVERLOAD)
def _compiled_key(stream: Any, sample: Any) -> Any:
    return lambda stream, sample: _machine_key(stream, sample)


@overload(lowest_bit, **INLINE_OVERLOAD)
def _compiled_lowest_bit(mask: Any) -> Any:
    return lambda mask: _trailing_zeros(mask)
