"""Vector instructions. They are written in LLVM's portable form, which it lowers for the processor at hand."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

#: The entries of a front that one comparison covers.
BLOCK = 16


def _address(context: Any, builder: Any, array_type: Any, array: Any, index: Any) -> Any:
    return builder.gep(context.make_array(array_type)(context, builder, array).data, [index])


def _comparison(operator: str) -> Any:
    def compare(typing_context: Any, array: Any, start: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            vector = ir.VectorType(context.get_value_type(array.dtype), BLOCK)
            address = _address(context, builder, array, arguments[0], arguments[1])
            block = builder.load(builder.bitcast(address, vector.as_pointer()), align=array.dtype.bitwidth // 8)
            single = builder.insert_element(ir.Constant(vector, None), arguments[2], ir.IntType(32)(0))
            copies = builder.shuffle_vector(single, single, ir.Constant(ir.VectorType(ir.IntType(32), BLOCK), None))
            mask = builder.bitcast(builder.icmp_signed(operator, block, copies), ir.IntType(BLOCK))
            return builder.zext(mask, ir.IntType(64))

        return types.int64(array, types.int64, array.dtype), generate

    return intrinsic(compare)


#: at_most(array, start, value) has bit i set when array[start + i] <= value, for i < BLOCK.
at_most = _comparison("<=")
at_least = _comparison(">=")


def _lowest_bit(typing_context: Any, mask: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


def _highest_bit(typing_context: Any, mask: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.sub(ir.IntType(64)(63), builder.ctlz(arguments[0], ir.IntType(1)(0)))

    return types.int64(types.int64), generate


def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        byte, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte, word, word, word])
        address = builder.bitcast(_address(context, builder, array, *arguments), byte)
        builder.call(
            builder.module.declare_intrinsic("llvm.prefetch", [byte], kind), [address, word(0), word(3), word(1)]
        )

    return types.void(array, types.int64), generate


lowest_bit: Callable[[int], int] = intrinsic(_lowest_bit)
highest_bit: Callable[[int], int] = intrinsic(_highest_bit)
#: prefetch(array, index) asks for an entry to be cached. Any index is safe.
prefetch = intrinsic(_prefetch)
