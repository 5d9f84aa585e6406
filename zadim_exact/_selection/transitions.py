"""A selector's exact behaviour in one round, found by running it on every outcome of its coins."""

import random
from collections.abc import Hashable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from zadim_exact._selection.coins import ScriptedCoins, TooManyDraws
from zadim_exact._selection.protocol import Outcome, Selector, blame, play
from zadim_exact._selection.values import count_parts
from zadim_exact._work import Budget

SAMPLE_INSTEAD = "estimate it with `zadim prob` or `zadim match` and --samples N"
NOT_A_FUNCTION = (
    "acted differently when the same coins were replayed. It uses outside randomness or hidden "
    "state; draw only from `coins`, and keep all memory in the two states"
)

# The first pairs of states are replayed this often, so that one outside coin cannot slip by.
_CAREFUL_PAIRS, _CAREFUL_REPLAYS = 32, 48


class Move(NamedTuple):
    """One way that a round can go. States are numbers, and 0 is the initial state."""

    pick: int
    first: int
    second: int
    probability: Fraction


class Transitions:
    """The moves from each pair of states, computed when they are first needed."""

    def __init__(self, rule: Selector, budget: Budget) -> None:
        self.rule = rule
        self.states: list[Hashable] = [rule.initial]
        self._numbers = {rule.initial: 0}
        self._budget = budget
        self._branches: dict[tuple[int, int], list[Move]] = {}
        self._moves: dict[tuple[int, int], list[Move]] = {}
        self._played: list[tuple[int, int, ScriptedCoins, Outcome]] = []
        self.is_symmetric = cache(self._is_symmetric)
        self.chance_of_second = cache(self._chance_of_second)

    def branches(self, first: int, second: int) -> list[Move]:
        """One move for each string of coin outcomes."""
        if (first, second) not in self._branches:
            self._branches[first, second] = self._enumerate(first, second)
        return self._branches[first, second]

    def moves(self, first: int, second: int) -> list[Move]:
        """The branches, with equal ones merged."""
        if (first, second) not in self._moves:
            merged: dict[tuple[int, int, int], Fraction] = {}
            for move in self.branches(first, second):
                merged[move[:3]] = merged.get(move[:3], 0) + move.probability
            self._moves[first, second] = [Move(*key, p) for key, p in merged.items()]
        return self._moves[first, second]

    def is_memoryless(self) -> bool:
        """Whether every element stays in the initial state for ever."""
        return all(move.first == move.second == 0 for move in self.moves(0, 0))

    def _is_symmetric(self, first: int, second: int) -> bool:
        """Whether swapping the two candidates only swaps what happens to them."""
        mirrored = {(1 - pick, b, a, p) for pick, a, b, p in self.moves(second, first)}
        return mirrored == set(self.moves(first, second))

    def _chance_of_second(self, first: int, second: int) -> Fraction:
        return sum(
            (move.probability for move in self.moves(first, second) if move.pick), Fraction(0)
        )

    def confirm(self) -> None:
        """Replay everything once more, in reverse, before a result is reported."""
        for played in reversed(self._played):
            self._replay(*played)

    def _enumerate(self, first: int, second: int) -> list[Move]:
        played, branches = [], []
        script: list[int] | None = []
        while script is not None:
            coins = ScriptedCoins(script)
            outcome = pick, new_first, new_second = self._play(first, second, coins)
            played.append((first, second, coins, outcome))
            numbers = self._number(new_first), self._number(new_second)
            branches.append(Move(pick, *numbers, coins.probability()))
            script = coins.next_script()
        self._played += played
        careful = len(self._branches) < _CAREFUL_PAIRS
        for index in range(max(len(played), _CAREFUL_REPLAYS * careful)):
            self._replay(*played[index % len(played)])
        if careful and all(self._moves_global_generator(*played[0]) for _ in range(3)):
            problem = "calls the `random` module; draw only from `coins`"
            raise blame(self.rule, self.states[first], self.states[second], problem)
        if sum(move.probability for move in branches) != 1:
            raise blame(self.rule, self.states[first], self.states[second], NOT_A_FUNCTION)
        return branches

    def _play(self, first: int, second: int, coins: ScriptedCoins) -> Outcome:
        states = self.states[first], self.states[second]
        try:
            outcome = play(self.rule, *states, coins)
        except TooManyDraws:
            problem = (
                f"drew more than {coins.MAX_DRAWS} coins in one round, so its outcomes cannot all "
                f"be listed. End the loop, use coins.choice, or {SAMPLE_INSTEAD}"
            )
            raise blame(self.rule, *states, problem) from None
        steps = 60 + 10 * len(coins.asked) + 2 * sum(map(count_parts, outcome[1:]))
        reason = f"selector {self.rule.name} has too many states or outcomes for an exact answer"
        self._budget.require(steps, reason, SAMPLE_INSTEAD)
        return outcome

    def _replay(self, first: int, second: int, coins: ScriptedCoins, outcome: Outcome) -> None:
        again = ScriptedCoins(coins.script)
        if self._play(first, second, again) != outcome or again.asked != coins.asked:
            raise blame(self.rule, self.states[first], self.states[second], NOT_A_FUNCTION)

    def _moves_global_generator(
        self, first: int, second: int, coins: ScriptedCoins, outcome: Outcome
    ) -> bool:
        """Catches a rare event drawn from `random`, which replays alone would miss."""
        before = random.getstate()
        self._replay(first, second, coins, outcome)
        return random.getstate() != before

    def _number(self, state: Hashable) -> int:
        if state not in self._numbers:
            self._numbers[state] = len(self.states)
            self.states.append(state)
        return self._numbers[state]
