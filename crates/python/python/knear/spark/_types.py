"""Ids and lengths: from Spark's types to NumPy's and back, with no value changed."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import Column, DataFrame, types
from pyspark.sql import functions as F

from .._columns import Array
from .._errors import InputError
from ._question import GREATEST_WHOLE

_UNSIGNED = "decimal(20,0)"
"""As Spark reads Parquet's `uint64`."""


class Ids(NamedTuple):
    """How the ids of one kind travel, and sort."""

    given: str
    """The type that they have in the result."""
    are_numbers: bool = False
    """Whether all of those that travel as text are plainly written 64-bit integers."""

    @classmethod
    def of(cls, *columns: tuple[DataFrame, str]) -> Ids:
        """A number is the same id as its plain text, so a mix is text."""
        kinds = {_id_type(frame, name) for frame, name in columns}
        return cls(next(it for it in ("string", "decimal(38,0)", "long") if it in kinds))

    @property
    def carried(self) -> str:
        return "long" if self.given == "long" else "string"

    def is_number(self, ids: Column) -> Column:
        if self.carried == "long":
            return F.lit(True)
        is_plain = ids.rlike(r"\A(0|-?[1-9][0-9]{0,19})\z")
        fits = ids.try_cast(_UNSIGNED).between(Decimal(-(2**63)), Decimal(GREATEST_WHOLE))
        return is_plain & fits

    def from_arrow(self, ids: pa.ChunkedArray) -> Array:
        """Values whose order is that of one machine. Python's strings sort as UTF-8 does."""
        if self.carried == "long":
            return np.asarray(ids.to_numpy(), dtype=np.int64)
        texts = ids.to_pylist()
        return np.fromiter(map(int, texts) if self.are_numbers else texts, object, len(texts))

    def to_arrow(self, ids: Array) -> pa.Array:
        if self.carried == "long":
            return pa.array(ids, pa.int64())
        return pa.array(list(map(str, ids)), pa.string())


def _id_type(frame: DataFrame, name: str) -> str:
    kind = frame.schema[name].dataType
    if isinstance(kind, types.IntegralType):
        return "long"
    if isinstance(kind, types.DecimalType) and kind.scale == 0:
        return "long" if kind.precision <= 18 else "decimal(38,0)"
    if isinstance(kind, types.StringType | types.VarcharType | types.CharType):
        return "string"
    raise InputError(f"`{name}` is of the type {kind.simpleString()}; cast ids to long or string")


def is_finite(numbers: Column) -> Column:
    # Spark holds NaN to be greater than infinity.
    return numbers.isNotNull() & (F.abs(numbers.cast("double")) < float("inf"))


def is_whole(frame: DataFrame, name: str) -> Column:
    """As on one machine, a float is whole only where it cannot have been rounded."""
    lengths = F.col(name)
    if isinstance(frame.schema[name].dataType, types.FloatType | types.DoubleType):
        return (lengths % 1 == 0) & (lengths.cast("double") <= 2.0**53)
    return lengths % 1 == 0


def is_too_large(frame: DataFrame, name: str) -> Column:
    if not isinstance(frame.schema[name].dataType, types.DecimalType):
        return F.lit(False)
    return is_whole(frame, name) & (F.col(name) > Decimal(GREATEST_WHOLE))


def carried_lengths(frame: DataFrame, name: str, are_whole: bool) -> Column:
    """Doubles; or the bits of a `uint64` in a long, as Spark has nothing unsigned."""
    lengths = F.col(name)
    if are_whole and isinstance(frame.schema[name].dataType, types.DecimalType):
        lengths = lengths.cast(_UNSIGNED)
        lengths = F.when(lengths >= Decimal(2**63), lengths - Decimal(2**64)).otherwise(lengths)
    return lengths.cast("long" if are_whole else "double").alias(name)


def lengths_from_arrow(lengths: pa.ChunkedArray) -> Array:
    array: Array = lengths.to_numpy()
    return array.view(np.uint64) if array.dtype == np.int64 else array


def lengths_to_arrow(lengths: Array) -> pa.Array:
    return pa.array(lengths.view(np.int64) if lengths.dtype == np.uint64 else lengths)


def unsigned(bits: Column) -> Column:
    return F.when(bits < 0, bits + Decimal(2**64)).otherwise(bits).cast(_UNSIGNED)
