"""The two ends of every edge as arrays, and the graph that they make."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zadim_exact._graphs.graph import Graph, Indices, from_edges, label_order, ranks
from zadim_exact._tables.rows import Column


class Ends(NamedTuple):
    """One end of each edge: the distinct labels, smallest first, and positions among them."""

    labels: Sequence[str]
    codes: Indices


def integer_ends(values: Indices) -> Ends:
    """The ends with these integers as their labels.

    >>> integer_ends(np.array([10, 9, 10]))
    Ends(labels=['9', '10'], codes=array([1, 0, 1]))
    """
    if len(values) and values.min() >= 0 and values.max() < 4 * len(values):
        # Small numbers can index a table, which is much quicker than sorting them.
        present = np.zeros(values.max() + 1, bool)
        present[values] = True
        distinct, codes = np.flatnonzero(present), (np.cumsum(present) - 1)[values]
    else:
        distinct, codes = np.unique(values, return_inverse=True)
    return Ends(list(map(str, distinct.tolist())), codes)


def text_ends(labels: Sequence[str], codes: Indices) -> Ends:
    """The ends `labels[code]`, where the labels are in any order and may repeat.

    >>> text_ends(["b", "a", "b"], np.array([0, 1, 2]))
    Ends(labels=['a', 'b'], codes=array([1, 0, 1]))
    """
    distinct = list(dict.fromkeys(labels))
    ordered = [distinct[at] for at in label_order(distinct)]
    position = {label: at for at, label in enumerate(ordered)}
    return Ends(ordered, np.array([position[label] for label in labels], np.int64)[codes])


def column_ends(column: Column) -> Ends:
    """The ends that a column of a table holds."""
    return text_ends(column.labels, np.asarray(column.codes, np.int64))


def mirrored(one: Ends, other: Ends) -> tuple[Ends, Ends]:
    """Each edge (u, v) followed by (v, u), with one set of names for both ends."""
    codes = np.column_stack([one.codes, other.codes + len(one.labels)]).ravel()
    both = text_ends([*one.labels, *other.labels], codes)
    return both, Ends(both.labels, both.codes.reshape(-1, 2)[:, ::-1].ravel())


def by_first_appearance(online: Ends, offline: Ends) -> Graph:
    """The graph whose online vertices arrive in the order in which the edges first name them."""
    count = len(online.codes)
    first = np.full(len(online.labels), count)
    np.minimum.at(first, online.codes, np.arange(count))
    order = np.argsort(first)
    labels = map(online.labels.__getitem__, order.tolist())
    return from_edges(labels, offline.labels, ranks(order)[online.codes], offline.codes)
