"""Reads arrays of numbers: exact ones become mpq, and any float makes the array float64."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

from .._native.bindings.conversion import round_all
from .._native.bindings.memory import require_numbers
from .errors import check_nesting, is_patch_class
from .hints import Array, Floats
from .memory import mean_bits
from .scalars import as_number, require_text_numbers


def object_array(items: list[Any], shape: tuple[int, ...] = (-1,)) -> Array:
    return np.fromiter(items, dtype=object, count=len(items)).reshape(shape)


def rounded_array(values: Array) -> Floats:
    """The nearest doubles to mpq or mpz; infinite past the largest."""
    return round_all(values.ravel().tolist()).reshape(values.shape)


def to_floats(array: Array, name: str = "a number") -> Floats:
    """The nearest doubles to an array from `as_array`."""
    if array.dtype != object:
        return array
    rounded = round_all([value if type(value) is mpz else mpq(value) for value in array.flat])
    if not np.isfinite(rounded).all():
        raise ValueError(f"{name}: a value lies outside the range of doubles")
    return rounded.reshape(array.shape)


def to_rationals(array: Array) -> Array:
    """Finite doubles at their exact value."""
    require_numbers(array.size, mean_bits(array))
    return object_array([mpq(value) for value in array.ravel().tolist()], array.shape)


def _exact_integers(array: Array) -> Array:
    """The entries of a grid repeat, so they share their numbers."""
    if array.size and (span := int(array.max()) - (low := int(array.min()))) < array.size // 2:
        offsets = array - array.min() if array.dtype.kind == "u" else np.subtract(array, low, dtype=np.int64)
        table = _exact_integers(low + np.arange(span + 1, dtype=np.uint64 if low > 0 else np.int64))
        return table[offsets]
    require_numbers(array.size, 64)
    return np.fromiter(map(mpq, array.ravel().tolist()), dtype=object, count=array.size).reshape(array.shape)


def nesting_depth(value: Any) -> int:
    """How deeply lists are nested at the first item."""
    depth = 0
    while isinstance(value, list | tuple):
        value, depth = value[0] if value else None, depth + 1
        check_nesting(depth)
    return depth + (value.ndim if isinstance(value, np.ndarray) else 0)


def raw_array(values: object, name: str) -> Array:
    """The values in an array, with none of them converted."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values")
    nesting_depth(values)  # NumPy would not end on a list that contains itself twice.
    try:
        return np.asarray(values) if hasattr(values, "__array__") else np.array(values, dtype=object)
    except ValueError:
        raise ValueError(f"{name} has the wrong shape: its rows differ in length") from None


def _is_float64(array: Array) -> bool:
    """Where longdouble has 8 bytes, its dtype equals float64. It is still another type, which the kernels refuse."""
    return array.dtype.type is np.float64 and array.dtype.isnative


def as_array(values: object, name: str, *, finite: bool = True) -> Array:
    """float64 if any value is a float, otherwise mpq objects. May be the array that came in."""
    array = raw_array(values, name)
    if array.dtype.kind in "iu":
        return _exact_integers(array)
    if not _is_float64(array):
        array = array.astype(np.float64) if array.dtype.kind == "f" else _convert_items(array, name)
    if finite and array.dtype != object and not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, but a value is NaN or infinite, or too large for a double")
    return array


def convert_each(convert: Callable[[Any], Any], array: Array, name: str) -> list[Any]:
    """The flat items of an array as numbers, with the array's name in any error."""
    items = array.ravel().tolist()
    kinds = set(map(type, items))
    if array.ndim and any(map(is_patch_class, kinds)):
        raise TypeError(
            f"{name}: this is a list of patches, which are surfaces, but numbers or plane curves are needed; "
            "for their equations, call bezimp.implicitize(patch) on each"
        )
    if any(issubclass(kind, list | tuple | np.ndarray) for kind in kinds):
        raise ValueError(f"{name} has the wrong shape: its rows differ in length")
    require_numbers(len(items), 0)
    if any(issubclass(kind, str | Decimal) for kind in kinds):
        require_text_numbers(" ".join([str(item) for item in items if isinstance(item, str | Decimal)]))
    try:
        return list(map(convert, items))
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None


def _convert_items(array: Array, name: str) -> Array:
    if array.size and all(type(item) is float for item in array.ravel().tolist()):
        return array.astype(np.float64)
    items = convert_each(as_number, array, name)
    exact = [k for k, item in enumerate(items) if type(item) is not float]
    result = object_array(items)
    if len(exact) < len(items):
        result[exact] = to_floats(result[exact], name)
        result = result.astype(np.float64)
    return result.reshape(array.shape)


def same_kind(*arrays: Array) -> list[Array]:
    """All exact as they came, or else all float."""
    if all(array.dtype == object for array in arrays):
        return list(arrays)
    return [to_floats(array) for array in arrays]


def frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def is_machine_integer(t: Any) -> bool:
    """Whether NumPy can round t to doubles, which saves making a rational of each value."""
    return (type(t) is np.ndarray or isinstance(t, np.integer)) and t.dtype.kind in "iu"


def is_contiguous_doubles(array: Array) -> bool:
    return _is_float64(array) and array.flags.c_contiguous and array.flags.aligned


def contiguous_doubles(array: Array) -> Floats:
    return array if is_contiguous_doubles(array) else to_floats(array).astype(np.float64, order="C", subok=False)
