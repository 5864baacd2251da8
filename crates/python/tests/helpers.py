import numpy as np
from scipy import sparse


def random_matrix(seed, whole=True):
    """A directed graph with ties, zero weights and isolated vertices."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(1, 50))
    rows, columns = np.nonzero(rng.random((n, n)) < rng.uniform(0, 4 / n))
    weights = rng.integers(0, 5, len(rows)) if whole else rng.random(len(rows))
    return sparse.csr_array((weights, (rows, columns)), shape=(n, n))


def grid(side):
    """The source, target and weight of a square grid's edges."""
    ids = np.arange(side * side).reshape(side, side)
    source = np.concatenate([ids[:-1].ravel(), ids[:, :-1].ravel()])
    target = np.concatenate([ids[1:].ravel(), ids[:, 1:].ravel()])
    return source, target, np.random.default_rng(0).integers(1, 100, len(source))


def rows(result):
    """Each row's id, with its list of (neighbor, distance)."""
    neighbors = result.neighbor_ids.tolist()
    return {
        row: [(neighbors[i], d) for i, d in zip(indices, distances, strict=True) if i >= 0]
        for row, indices, distances in zip(
            result.row_ids.tolist(), result.indices, result.distances.tolist(), strict=True
        )
    }
