"""Compiling a kernel with numba, and the machine instruction behind `prefetch`."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import lower_builtin, type_callable

from solver._compiled.disk_cache import DiskCache
from solver._compiled.hints import prefetch


def compiled(
    function: Callable[..., Any], args: tuple[Any, ...], fingerprint: str | None = None
) -> Callable[..., Any]:
    """Return `function` compiled for the types of `args`, cached on disk under its `fingerprint`, if any."""
    kernel: Any = numba.njit(nogil=True)(function)
    if fingerprint is not None:
        # Numba raises RuntimeError when no folder is writable. Every process then compiles for itself.
        with suppress(RuntimeError, OSError):
            kernel._cache = DiskCache(function, fingerprint)
    kernel.compile(tuple(map(numba.typeof, args)))
    return kernel


def inlined(function: Callable[..., Any], allocates: bool = True) -> Callable[..., Any]:
    """Return `function` for compiled kernels to call. Its code becomes part of theirs, and of their cache.

    Unless it `allocates`, it counts no references to its arrays.
    """
    # Python never calls this form, so the wrappers for that would only add to the time of compiling.
    options: Any = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": allocates}
    return numba.njit(forceinline=True, **options)(function)


@type_callable(prefetch)
def _prefetch_type(context: Any) -> Callable[[Any, Any], Any]:
    return lambda array, row: types.none


@lower_builtin(prefetch, types.Array, types.Integer)
def _prefetch_code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, args[0])
    row = context.cast(builder, args[1], signature.args[1], types.intp)
    offset = builder.mul(row, builder.extract_value(array.strides, 0))
    address = cgutils.pointer_add(builder, array.data, offset, cgutils.voidptr_t)
    shape = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
    for_reading, in_every_cache, as_data = map(cgutils.int32_t, (0, 3, 1))
    instruction = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
    builder.call(instruction, [address, for_reading, in_every_cache, as_data])
    return context.get_dummy_value()
