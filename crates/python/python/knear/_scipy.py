"""The arcs of a SciPy sparse matrix or array."""

from typing import Any

import numpy as np

from ._columns import Array
from ._errors import InputError, KnearWarning, warn

_WIDEST = {"b": np.bool_, "i": np.int64, "u": np.uint64, "f": np.float64}


def arcs(matrix: Any) -> tuple[Array, Array, Array]:
    """The row, the column and the value of each stored entry. Infinity is no arc."""
    from scipy import sparse

    if not sparse.issparse(matrix):
        raise TypeError(f"expected a SciPy sparse matrix or array, not {type(matrix).__name__}")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix has the shape {matrix.shape}; a graph's must be square")
    if matrix.dtype.kind not in _WIDEST:
        raise InputError(f"the matrix holds {matrix.dtype}; weights must be integers or floats")
    stored = matrix.tocoo()
    values = stored.data.astype(_WIDEST[matrix.dtype.kind], copy=False)
    summed = sparse.csr_array((values, (stored.row, stored.col)), shape=matrix.shape).tocoo()
    if repeats := stored.nnz - summed.nnz:
        message = (
            f"the matrix repeats {repeats} of its entries, which add up, as in SciPy; for "
            "parallel arcs, of which the lightest counts, use Graph.from_edges"
        )
        warn(KnearWarning(message))
    is_arc = summed.data != np.inf
    return summed.row[is_arc], summed.col[is_arc], summed.data[is_arc]
