"""Algorithm 1 of Huang and Tao (2019): two-choice greedy."""

import random
import sys
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, TypeAlias

from zadim_exact._errors import InputError
from zadim_exact._graphs.graph import Graph, as_graph
from zadim_exact._selection.loading import load_selector
from zadim_exact._selection.protocol import Selector
from zadim_exact._selection.sampling import SelectorRun

# The paper's k_i = infinity: the vertex was the only candidate of a round.
CERTAIN = sys.maxsize

_ROWS_AT_ONCE = 4096


# The least count k_min, and the candidates: two in a randomized round, one in a deterministic
# round and none in an unmatched one. A million plain tuples cost the garbage collector nothing.
Round: TypeAlias = tuple[int, tuple[Any, ...]]


def greedy_round(k: Any, neighbours: Sequence[Hashable], finished: int = CERTAIN) -> Round:
    """Choose an arrival's candidates, earlier neighbours first, and update the counts `k`.

    No coin is involved. A vertex whose count has reached `finished` is matched for sure.
    """
    counts = [k[i] for i in neighbours]
    k_min = min(counts) if counts else CERTAIN
    if k_min >= finished:
        return CERTAIN, ()
    position = counts.index(k_min)
    first = neighbours[position]
    if counts.count(k_min) == 1:
        k[first] = CERTAIN
        return k_min, (first,)
    second = neighbours[counts.index(k_min, position + 1)]
    k[first] = k[second] = k_min + 1
    return k_min, (first, second)


def direction(tie_break: str) -> int:
    """The step that walks ascending labels in the order of `tie_break`."""
    if tie_break not in ("smallest", "largest"):
        raise InputError(f"the tie-break must be smallest or largest, not {tie_break!r}")
    return 1 if tie_break == "smallest" else -1


def arrivals(graph: Graph, tie_break: str) -> Iterator[list[int]]:
    """Each arrival's offline positions, preferred first."""
    step = direction(tie_break)
    for start in range(0, len(graph.online), _ROWS_AT_ONCE):
        bounds = graph._indptr[start : start + _ROWS_AT_ONCE + 1]
        block = graph._indices[bounds[0] : bounds[-1]].tolist()
        for low, high in pairwise((bounds - bounds[0]).tolist()):
            yield block[low:high] if step == 1 else block[low:high][::-1]


@dataclass(frozen=True)
class Decision:
    """What became of one arrival: its `choice` among the `candidates`, or `None` without any."""

    kind: Literal["unmatched", "deterministic", "randomized"]
    candidates: tuple[Hashable, ...]
    choice: Hashable | None


def decide(candidates: tuple[Hashable, ...], run: SelectorRun) -> Decision:
    """Let the selector pick, if there are two candidates."""
    if not candidates:
        return Decision("unmatched", (), None)
    if len(candidates) == 1:
        return Decision("deterministic", candidates, candidates[0])
    return Decision("randomized", candidates, candidates[run.pick(*candidates)])


class TieBreak:
    """The order of labels for an online run: among `offline`, or else within each arrival."""

    def __init__(self, offline: Iterable[Hashable] | None, tie_break: str) -> None:
        self._step = direction(tie_break)
        self._rank = None
        if offline is not None:
            self._rank = {label: rank for rank, label in enumerate(in_label_order(offline))}

    def preferred_first(self, neighbours: Iterable[Hashable]) -> list[Hashable]:
        ordered = in_label_order(neighbours)
        if self._rank is not None:
            try:
                ordered.sort(key=self._rank.__getitem__)
            except KeyError as error:
                raise InputError(
                    f"the neighbour {error} is not among the offline vertices"
                ) from None
        return ordered[:: self._step]


class TwoChoiceGreedy:
    """Algorithm 1, online: give it one arrival's neighbours and get its decision.

    The candidates are the two neighbours that were candidates least often, and `selector` picks
    between them. Ties go to the smallest labels, or the largest: by value if all labels are
    integers, else by code point. That test looks at `offline` if it is given, and else at each
    arrival's neighbours.

    >>> greedy = TwoChoiceGreedy(seed=1)
    >>> greedy.arrive(["c", "b", "a"]).candidates
    ('a', 'b')
    >>> greedy.arrive(["a", "c"])
    Decision(kind='deterministic', candidates=('c',), choice='c')
    >>> len(greedy.matching)
    2
    """

    def __init__(
        self,
        offline: Iterable[Hashable] | None = None,
        *,
        selector: Selector | str = "ocs",
        seed: int | None = None,
        tie_break: str = "smallest",
    ) -> None:
        self._ties = TieBreak(offline, tie_break)
        self._run = SelectorRun(load_selector(selector), random.Random(seed))
        self._k: dict[Hashable, int] = defaultdict(int)
        self._first_arrival: dict[Hashable, int] = {}
        self._arrived = 0

    @property
    def matching(self) -> dict[int, Hashable]:
        """The offline vertex of each arrival, numbered from 0, that was the first to choose it."""
        return {j: i for i, j in self._first_arrival.items()}

    def arrive(self, neighbours: Iterable[Hashable]) -> Decision:
        """Decide on the next online vertex. A choice that is already taken adds nothing."""
        _, candidates = greedy_round(self._k, self._ties.preferred_first(neighbours))
        decision = decide(candidates, self._run)
        if candidates:
            self._first_arrival.setdefault(decision.choice, self._arrived)
        self._arrived += 1
        return decision


def in_label_order(labels: Iterable[Hashable]) -> list[Hashable]:
    """Distinct labels from smallest to largest, checked as a graph's row is."""
    return list(as_graph([labels]).offline)
