"""From any column of values to one that the native module reads, with no value changed."""

import sys
from collections.abc import Iterable, Sized
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Array: TypeAlias = NDArray[Any]
Column: TypeAlias = Array | list[str]
"""A contiguous array of `int64`, `uint64` or `float64`, or a list of text."""


def as_array(values: Any, what: str) -> Array:
    """The values in one dimension. A plain list stays objects: NumPy would round or stringify."""
    if hasattr(values, "__array__"):
        if np.ma.isMaskedArray(values):
            _refuse_missing(np.ma.getmaskarray(values), what)
        elif hasattr(values, "isna") and values.ndim == 1 and not hasattr(values, "levels"):
            _refuse_missing(np.asarray(values.isna()), what)
        array = np.asarray(values)
    elif isinstance(values, range) and max(abs(values.start), abs(values.stop)) < 2**62:
        array = np.arange(values.start, values.stop, values.step)
    elif isinstance(values, Iterable) and not isinstance(values, str | bytes):
        array = np.fromiter(values, dtype=object)
    else:
        raise TypeError(f"{what} must be a sequence of values, not {type(values).__name__}")
    if array.ndim != 1:
        raise InputError(f"{what} has the shape {array.shape}; give it one dimension")
    return array


def holds_only(array: Array, kind: type | tuple[type, ...]) -> bool:
    """Whether there are values, and all are instances of `kind`."""
    types = set(map(type, array)) if array.dtype == object else {array.dtype.type}
    return len(array) > 0 and all(issubclass(each, kind) for each in types)


def is_mask(array: Array) -> bool:
    return holds_only(array, (bool, np.bool_))


def id_column(array: Array, what: str) -> Column:
    """Ids, from integers, text, or floats that are whole and exact."""
    if array.dtype.kind in "iu":
        return _widened(array)
    if array.dtype.kind == "f":
        return _whole_floats(array, what)
    items = _items(array)
    types = set(map(type, items))
    if types <= {int}:
        return _integers(items)
    if types == {str}:
        return items
    ids = [_id(item, what, at) for at, item in enumerate(items)]
    return list(map(str, ids)) if str in set(map(type, ids)) else _integers(ids)


def number_column(array: Array, what: str) -> Column:
    """Weights or offsets, from integers, floats or their text."""
    if array.dtype.kind in "biu":
        return _widened(array)
    if array.dtype.kind == "f" or holds_only(array, float):
        return _contiguous(array, np.float64)
    items = _items(array)
    if set(map(type, items)) <= {int}:
        return _integers(items)
    return [_number_text(item, what, at) for at, item in enumerate(items)]


def float_column(values: Any, what: str) -> NDArray[np.float64]:
    array = as_array(values, what)
    try:
        return _contiguous(array, np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must hold numbers: {error}") from None


def line_column(values: Any) -> list[bytes | None]:
    """Geometries as WKB or WKT, from those or from Shapely's objects. A gap is None."""
    return [_geometry_bytes(item) for item in values]


def name_column(values: Any) -> list[str | None]:
    cells = np.asarray(values, dtype=object).tolist()
    return [it if type(it) is str else None if is_missing(it) else str(it) for it in cells]


def check_lengths(**columns: Sized) -> None:
    if len(set(map(len, columns.values()))) > 1:
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in columns.items())
        raise InputError(f"the columns differ in length ({lengths}); give each a value a row")


def is_missing(item: object) -> bool:
    pandas = sys.modules.get("pandas")
    if item is None or (pandas and (item is pandas.NA or item is pandas.NaT)):
        return True
    return isinstance(item, float | np.floating) and bool(np.isnan(item))


def _geometry_bytes(item: Any) -> bytes | None:
    if isinstance(item, bytes):
        return item
    if is_missing(item) or getattr(item, "is_empty", False):
        return None
    return bytes(item.wkb) if hasattr(item, "wkb") else str(item).encode()


def _items(array: Array) -> list[Any]:
    # `tolist` would turn nanoseconds into plain integers.
    return list(array) if array.dtype.kind in "mM" else array.tolist()


def _contiguous(array: Array, dtype: type[np.generic]) -> Array:
    """The array itself, if Rust can borrow it as a slice of `dtype`; else a copy."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def _widened(array: Array) -> Array:
    return _contiguous(array, np.uint64 if array.dtype.kind == "u" else np.int64)


def _integers(items: list[Any]) -> Column:
    try:
        return np.array(items, dtype=np.int64)
    except OverflowError:
        return list(map(str, items))


def _whole_floats(array: Array, what: str) -> Array:
    _refuse_missing(np.isnan(array), what)
    is_bad = ~_is_exact_integer(array)
    if is_bad.any():
        at = int(is_bad.argmax())
        _refuse_float(array[at], what, at)
    return array.astype(np.int64)


def _is_exact_integer(floats: Any) -> Any:
    """Whether each is whole, and cannot be the rounding of another whole number."""
    limit = 2.0 ** min(np.finfo(floats.dtype).nmant + 1, 63)
    return (np.abs(floats) < limit) & (np.floor(floats) == floats)


def _id(item: object, what: str, at: int) -> int | str:
    if isinstance(item, str | bytes):
        return _text(item, what, at)
    if isinstance(item, Integral) and not isinstance(item, bool | np.timedelta64):
        return int(item)
    if isinstance(item, float | np.floating) and not is_missing(item):
        if not _is_exact_integer(np.asarray(item)):
            _refuse_float(item, what, at)
        return int(item)
    if isinstance(item, Decimal) and item.is_finite() and item == int(item):
        return int(item)
    _refuse(item, what, at, "an id; give integers or text")


def _number_text(item: object, what: str, at: int) -> str:
    if isinstance(item, str | bytes):
        return _text(item, what, at)
    if isinstance(item, Decimal):
        return str(item)
    if isinstance(item, Real | np.bool_) and not isinstance(item, np.timedelta64):
        return str(int(item)) if isinstance(item, Integral) else repr(float(item))
    _refuse(item, what, at, "a number; convert it to one")


def _text(item: str | bytes, what: str, at: int) -> str:
    try:
        return item.decode() if isinstance(item, bytes) else str.__str__(item)
    except UnicodeDecodeError:
        _refuse(item, what, at, "UTF-8; decode it first")


def _refuse_missing(missing: Array, what: str) -> None:
    if missing.any():
        _refuse(None, what, int(missing.argmax()), "")


def _refuse_float(item: object, what: str, at: int) -> NoReturn:
    raise InputError(
        f"{what}[{at}] is the float {item}, which is not whole or may have lost digits; "
        "read ids as integers or text"
    )


def _refuse(item: object, what: str, at: int, wanted: str) -> NoReturn:
    if is_missing(item):
        raise InputError(f"{what}[{at}] is missing; fill it in or drop its row")
    raise InputError(f"{what}[{at}] is {item!r}, which is not {wanted}")
