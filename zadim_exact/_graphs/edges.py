"""The edges that a reader finds, as arrays, and the graph that they make."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zadim_exact._graphs.graph import Graph, Indices, from_edges, label_order, ranks
from zadim_exact._graphs.numbered import pick
from zadim_exact._tables.options import Options
from zadim_exact._tables.rows import Column, column_of
from zadim_exact._tables.source import Row, Source
from zadim_exact._tables.weights import read_weights

_NONE = np.empty(0, np.int64)


class Ends(NamedTuple):
    """One end of each edge: the distinct labels, smallest first, and positions among them.

    `listed` has the positions of the vertices that the file lists apart from its edges.
    """

    labels: Sequence[str]
    codes: Indices
    listed: Indices = _NONE


class Weights(NamedTuple):
    """Edge e weighs exactly `values[codes[e]] / denominator`. The values ascend strictly."""

    values: list[int]
    denominator: int
    codes: Indices


class Edges(NamedTuple):
    """What every reader hands over. In a `numbered` file, vertices arrive by their number.

    `form` describes the file, and `places` say where in it the two ends and the weights stand.
    """

    first: Ends
    second: Ends
    weights: Weights | None = None
    symmetric: bool = False
    numbered: bool = False
    form: str = ""
    places: tuple[str, ...] = ("rows", "columns", "cells")
    # The first row if only the rules say that it is an edge, and whether it stands out.
    first_row: tuple[Row, bool] | None = None

    def is_lone(self, at: int) -> bool:
        """Whether an edge shares no label with another."""
        sides = self.first.codes, self.second.codes
        return all(np.count_nonzero(codes == codes[at]) == 1 for codes in sides)

    def swapped(self) -> "Edges":
        """The edges from their second ends to their first."""
        one, other, *weights = self.places
        return self._replace(first=self.second, second=self.first, places=(other, one, *weights))


def _distinct(values: Indices) -> tuple[list[int], Indices]:
    """The distinct values in ascending order, and the position of each value among them."""
    if len(values) and values.min() >= 0 and values.max() < 4 * len(values):
        # Small numbers can index a table, which is much quicker than sorting them.
        present = np.zeros(values.max() + 1, bool)
        present[values] = True
        return np.flatnonzero(present).tolist(), (np.cumsum(present) - 1)[values]
    distinct, codes = np.unique(values, return_inverse=True)
    return distinct.tolist(), codes


def integer_ends(values: Indices) -> Ends:
    """The ends with these integers as their labels.

    >>> integer_ends(np.array([10, 9, 10]))[:2]
    (['9', '10'], array([1, 0, 1]))
    """
    distinct, codes = _distinct(values)
    return Ends(list(map(str, distinct)), codes)


def integer_weights(values: Indices) -> Weights:
    """These integers as weights."""
    distinct, codes = _distinct(values)
    return Weights(distinct, 1, codes)


def text_ends(
    labels: Sequence[str], codes: Sequence[int] | Indices, *, listed: bool = False
) -> Ends:
    """The ends `labels[code]`. Labels may repeat, and if `listed`, they arrive in their order.

    >>> text_ends(["b", "a", "b"], [0, 1, 2])[:2]
    (['a', 'b'], array([1, 0, 1]))
    """
    distinct = column_of(labels)
    order = label_order(distinct.cells)
    ordered = list(map(distinct.cells.__getitem__, order))
    places = ranks(order)[np.asarray(distinct.codes, np.int64)]
    return Ends(ordered, places[np.asarray(codes, np.int64)], places if listed else _NONE)


def column_weights(
    source: Source, column: Column, options: Options, separator: str = ""
) -> Weights:
    """The weights that a column of clean cells holds."""
    numerators, denominator = read_weights(
        column.cells, lambda code: source.where(column.line(code)), options.decimal, separator
    )
    return ranked_weights(numerators, denominator, column.codes)


def ranked_weights(numerators: list[int], denominator: int, codes: Sequence[int]) -> Weights:
    """The weights `numerators[code] / denominator`."""
    if max(numerators, default=0) < 2**63:
        values, places = _distinct(np.array(numerators, np.int64))
        return Weights(values, denominator, places[np.asarray(codes, np.int64)])
    values = sorted(set(numerators))
    position = {value: at for at, value in enumerate(values)}
    places = np.array([position[value] for value in numerators], np.int64)
    return Weights(values, denominator, places[np.asarray(codes, np.int64)])


def mirrored(edges: Edges) -> Edges:
    """Each edge (u, v) followed by (v, u), with one set of names for both ends."""
    one, other, weights = edges.first, edges.second, edges.weights
    if one.labels is not other.labels:
        size = len(one.labels)
        labels, places, _ = text_ends(
            [*one.labels, *other.labels], np.arange(size + len(other.labels))
        )
        one = Ends(labels, places[one.codes], places[one.listed])
        other = Ends(labels, places[size + other.codes], places[size + other.listed])
    both, listed = np.column_stack([one.codes, other.codes]), np.append(one.listed, other.listed)
    return edges._replace(
        first=Ends(one.labels, both.ravel(), listed),
        second=Ends(one.labels, both[:, ::-1].ravel(), listed),
        weights=weights and weights._replace(codes=np.repeat(weights.codes, 2)),
    )


def build(edges: Edges) -> tuple[Graph, Weights | None]:
    """The graph whose first ends are online, and the heaviest weight of each of its edges."""
    online, offline, weights = edges.first, edges.second, edges.weights
    labels, rows = online.labels, online.codes
    if not edges.numbered:  # Vertices arrive in the order in which the file first names them.
        mentions = np.append(online.listed, rows)
        first = np.full(len(labels), len(mentions))
        np.minimum.at(first, mentions, np.arange(len(mentions)))
        order = np.argsort(first)
        labels, rows = pick(labels, order), ranks(order)[rows]
    graph = from_edges(labels, offline.labels, rows, offline.codes)
    if weights is None:
        return graph, None
    # The graph holds its edges in the order of these keys.
    keys = rows * len(offline.labels) + offline.codes
    order = np.argsort(keys)
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    return graph, weights._replace(codes=np.maximum.reduceat(weights.codes[order], starts))
