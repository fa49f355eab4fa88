"""Lists of lists, stored flat in NumPy arrays with the offset at which each row starts."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]


def offsets(rows: Ints, count: int) -> Ints:
    """The offsets of `count` rows, given the row of each item."""
    return np.concatenate([[0], np.cumsum(np.bincount(rows, minlength=count))])


def expand(row_offsets: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """For every item of the given rows: the index of its row within `rows`, and its own index."""
    starts = row_offsets[rows]
    counts = row_offsets[1:][rows] - starts
    origin = np.repeat(np.arange(len(rows)), counts)
    return origin, (starts + counts - np.cumsum(counts))[origin] + np.arange(len(origin))


def distinct(values: Ints) -> Ints:
    """Like `np.unique`, which hashes and is several times slower."""
    values = np.sort(values)
    first = np.ones(len(values), np.bool_)
    np.not_equal(values[1:], values[:-1], out=first[1:])
    return np.compress(first, values)
