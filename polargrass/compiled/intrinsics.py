"""The vector type behind `simd`, in numba's terms.

LLVM maps it to the widest registers that the processor has. Spelling the vectors out keeps a sum
over a varying number of rows in registers, which the loop vectoriser does not manage.
"""

import inspect
import operator
from collections.abc import Callable, Iterator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic as _intrinsic
from numba.extending import models, overload, register_model

from polargrass.compiled.fingerprint import digest_of
from polargrass.compiled.layout import VECTOR_BYTES as BYTES

ORIGIN = digest_of((inspect.currentframe().f_code, BYTES))  # type: ignore[union-attr]

intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = _intrinsic


class Vector(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.lanes = 8 * BYTES // dtype.bitwidth
        super().__init__(f"Vector({dtype})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: Vector) -> None:
        element = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.lanes))


def _address(context: Any, builder: Any, signature: Any, arguments: Any, lanes: int) -> Any:
    """A pointer to `lanes` elements at a flat index of the first argument, and their type."""
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    kind = ir.VectorType(context.get_value_type(signature.args[0].dtype), lanes)
    return builder.bitcast(builder.gep(array.data, [arguments[1]]), kind.as_pointer()), kind


def _broadcast(builder: Any, value: Any, lanes: int) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, lanes), None)
    first = builder.insert_element(empty, value, ir.IntType(32)(0))
    zeros = ir.Constant(ir.VectorType(ir.IntType(32), lanes), None)
    return builder.shuffle_vector(first, empty, zeros)


def _as_vector(context: Any, builder: Any, value: Any, given: Any, vector: Vector) -> Any:
    if isinstance(given, Vector):
        return value
    return _broadcast(builder, context.cast(builder, value, given, vector.dtype), vector.lanes)


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """The vector that starts at a flat index of a contiguous array. Bounds are not checked."""
    vector = Vector(array.dtype)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(
            _address(context, builder, signature, arguments, vector.lanes)[0], "", 1
        )

    return vector(array, types.intp), generate


@intrinsic
def store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    """Write a vector at a flat index, widening its lanes if the array's elements are wider."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, kind = _address(context, builder, signature, arguments, vector.lanes)
        value = arguments[2]
        builder.store(value if value.type == kind else builder.zext(value, kind), pointer, 1)

    return types.void(array, types.intp, vector), generate


@intrinsic
def store_first(_: Any, array: Any, index: Any, vector: Any, count: Any) -> Any:
    """`store` for only the first `count` lanes of a vector of integers."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, kind = _address(context, builder, signature, arguments, vector.lanes)
        value = arguments[2] if arguments[2].type == kind else builder.zext(arguments[2], kind)
        limit = _broadcast(builder, builder.trunc(arguments[3], ir.IntType(8)), vector.lanes)
        mask = builder.icmp_unsigned("<", ir.Constant(limit.type, list(range(vector.lanes))), limit)
        operands = [value, pointer, ir.IntType(32)(1), mask]
        name = f"llvm.masked.store.v{vector.lanes}i{array.dtype.bitwidth}.p0"
        masked_store = builder.module.globals.get(name) or ir.Function(
            builder.module, ir.FunctionType(ir.VoidType(), [o.type for o in operands]), name
        )
        builder.call(masked_store, operands)

    return types.void(array, types.intp, vector, types.intp), generate


def _elements(context: Any, builder: Any, signature: Any, arguments: Any) -> Iterator[Any]:
    """(lane, pointer) for each flat index in the vector that is the second argument."""
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    for lane in map(ir.IntType(32), range(signature.args[1].lanes)):
        yield lane, builder.gep(array.data, [builder.extract_element(arguments[1], lane)])


@intrinsic
def gather(_: Any, array: Any, indices: Any) -> Any:
    """The elements at a vector of flat indices, which must be as wide as they are."""
    vector = Vector(array.dtype)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = ir.Constant(context.get_value_type(vector), None)
        for lane, pointer in _elements(context, builder, signature, arguments):
            result = builder.insert_element(result, builder.load(pointer), lane)
        return result

    return vector(array, indices), generate


@intrinsic
def scatter(_: Any, array: Any, indices: Any, vector: Any) -> Any:
    """The inverse of `gather`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        for lane, pointer in _elements(context, builder, signature, arguments):
            builder.store(builder.extract_element(arguments[2], lane), pointer)

    return types.void(array, indices, vector), generate


@intrinsic
def add_modulo(_: Any, left: Any, right: Any, modulus: Any) -> Any:
    """Lane by lane, (left + right) % modulus for reduced lanes, even where the sum overflows."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        a, b, p = arguments
        room = builder.sub(_as_vector(context, builder, p, modulus, left), b)
        wraps = builder.icmp_unsigned(">=", a, room)
        return builder.select(wraps, builder.sub(a, room), builder.add(a, b))

    return left(left, right, modulus), generate


@intrinsic
def where_greater(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """Lane by lane, `then` if left > right, else `otherwise`. Numbers fill a whole vector."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        a, b, c, d = (
            _as_vector(context, builder, value, given, left)
            for value, given in zip(arguments, signature.args, strict=True)
        )
        compare = (
            builder.fcmp_ordered if isinstance(left.dtype, types.Float) else builder.icmp_signed
        )
        return builder.select(compare(">", a, b), c, d)

    return left(left, right, then, otherwise), generate


def _define(operation: Any, for_integers: str, for_floats: str = "") -> None:
    """Give vectors an operator; a number on the right stands for itself in every lane."""

    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            name = for_floats if isinstance(left.dtype, types.Float) else for_integers
            other = _as_vector(context, builder, arguments[1], right, left)
            return getattr(builder, name)(arguments[0], other)

        return left(left, right), generate

    def resolve(left, right):  # type: ignore[no-untyped-def]  # numba compares the signatures
        return (lambda left, right: apply(left, right)) if isinstance(left, Vector) else None

    overload(operation, jit_options={"forceinline": True})(resolve)


_define(operator.add, "add", "fadd")
_define(operator.sub, "sub", "fsub")
_define(operator.mul, "mul", "fmul")
_define(operator.xor, "xor")
_define(operator.and_, "and_")
_define(operator.lshift, "shl")
_define(operator.rshift, "lshr")
