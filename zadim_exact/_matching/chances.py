"""The true chance that each offline vertex is still unmatched, as rounds go by.

Chances are integers over one common `unit`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import lcm

import numpy as np

from zadim_exact._graphs.graph import Indices
from zadim_exact._matching.greedy import Round
from zadim_exact._probability.sequence import PairSequence
from zadim_exact._probability.states import Sweeper


class Chances(ABC):
    """`expected` is the paper's A, the expected size of the matching so far."""

    known = True

    def __init__(self, offline: int, unit: int) -> None:
        self.unit = unit
        self.unmatched = [unit] * offline
        self.expected = 0

    def play(self, round_: Round) -> None:
        (_, candidates), unmatched = round_, self.unmatched
        if len(candidates) == 2:
            first, second = candidates
            before = unmatched[first] + unmatched[second]
            unmatched[first], unmatched[second] = self._randomized(first, second)
            self.expected += before - unmatched[first] - unmatched[second]
        elif candidates:  # The only candidate of a deterministic round is matched for sure.
            (only,) = candidates
            self.expected += unmatched[only]
            unmatched[only] = 0

    @contextmanager
    def on_arrays(self) -> Iterator[Indices]:
        """Hold each list of numbers as an array, and give `unmatched`; the numbers must fit.

        Meanwhile `play_many` takes the place of `play`.
        """
        lists = [name for name, value in vars(self).items() if isinstance(value, list)]
        vars(self).update({name: np.array(getattr(self, name), np.int64) for name in lists})
        yield np.asarray(self.unmatched)
        vars(self).update({name: getattr(self, name).tolist() for name in lists})

    def play_many(self, candidates: Indices) -> Indices:
        """Play rounds that share no vertex, one a column, and give what each adds to A."""
        unmatched = np.asarray(self.unmatched)
        before = unmatched[candidates]
        unmatched[candidates] = self._randomized(*candidates) if len(candidates) == 2 else 0
        gains: Indices = (before - unmatched[candidates]).sum(axis=0)
        self.expected += int(gains.sum())
        return gains

    @abstractmethod
    def _randomized(self, first: int, second: int) -> tuple[int, int]: ...


class IndependentChances(Chances):
    """A fresh coin every round, for counts up to `depth`."""

    def __init__(self, offline: int, depth: int) -> None:
        super().__init__(offline, 1 << depth)

    def _randomized(self, first: int, second: int) -> tuple[int, int]:
        return self.unmatched[first] // 2, self.unmatched[second] // 2


class PerfectChances(Chances):
    """The thought experiment: a second round always makes up for the first."""

    def __init__(self, offline: int, depth: int) -> None:
        super().__init__(offline, 2)

    def _randomized(self, first: int, second: int) -> tuple[int, int]:
        return self.unmatched[first] - 1, self.unmatched[second] - 1


class OcsChances(Chances):
    """Algorithm 2 under greedy, for counts up to `depth`.

    Both candidates have the same count, so an arc between two rounds of a vertex joins
    consecutive ones. The arcs formula becomes u_{k+1} = u_k / 2 - arcs * u_{k-1} / 64, with two
    arcs if the pair repeats and else one.
    """

    def __init__(self, offline: int, depth: int) -> None:
        super().__init__(offline, 1 << 3 * depth)
        self._before = [0] * offline
        self._partner = [-1] * offline

    def _randomized(self, first: int, second: int) -> tuple[int, int]:
        now, before, partner = self.unmatched, self._before, self._partner
        arcs = 1 + (partner[first] == second)
        after = (
            now[first] // 2 - arcs * before[first] // 64,
            now[second] // 2 - arcs * before[second] // 64,
        )
        before[first], before[second] = now[first], now[second]
        partner[first], partner[second] = second, first
        return after


class UnknownChances(IndependentChances):
    """Stands in where the true chances are out of reach. Its numbers mean nothing."""

    known = False


class SelectorChances(Chances):
    """Any selector, by the states engine. It needs all the rounds in advance."""

    def __init__(self, offline: int, rounds: Sequence[Round], sweeper: Sweeper) -> None:
        sequence = PairSequence(candidates for _, candidates in rounds if len(candidates) == 2)
        exact = {label: sweeper.chances(sequence, x) for x, label in enumerate(sequence.labels)}
        unit = lcm(*{chance.denominator for chances in exact.values() for chance in chances})
        super().__init__(offline, unit)
        self._future = {label: iter([int(c * unit) for c in exact[label]]) for label in exact}

    def _randomized(self, first: int, second: int) -> tuple[int, int]:
        return next(self._future[first]), next(self._future[second])
