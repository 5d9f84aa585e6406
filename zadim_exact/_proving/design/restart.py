"""One restart of a design: a task that depends on nothing but its own description."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from zadim_exact._proving.automata import OTHERS, Automaton
from zadim_exact._proving.design.goals import GOALS, Goal
from zadim_exact._proving.design.moves import MovingTable
from zadim_exact._proving.design.rounding import Rounded, rounded_tables
from zadim_exact._proving.design.source import NAME, moves_of, selector_of, source_of
from zadim_exact._proving.design.symmetries import Orbits, copies, lifted, nearest_negation
from zadim_exact._proving.drafts import Draft, Frame, Lists, Unsolved
from zadim_exact._proving.floating import Effort
from zadim_exact._proving.optimiser import descended, judged, slimmed
from zadim_exact._proving.prover import DEFAULT_K, Prover
from zadim_exact._proving.result import Proof, result_of
from zadim_exact._proving.seeds import seeds_for_others
from zadim_exact._proving.strategy import refined, started
from zadim_exact._search.kernels import Floats, Kernels
from zadim_exact._search.trees import prepared_elements
from zadim_exact._selection.table import closed_table

# A smaller gain is not worth more states, or a larger denominator.
WORTH_IT = 2e-5
_STEPS_PER_STATE = 3_000_000
_SEEDS_COMPARED, _FIRST_STEPS = 3, 15


class Restart(NamedTuple):
    """Grow the table `start` to `states` states, shake it, and look for a value above `to_beat`."""

    goal: str
    start: Floats
    states: int
    to_beat: float
    seed: tuple[int, ...]


class Found(NamedTuple):
    """An exact selector with its proof, and the `estimate` in floats that it was rounded from."""

    source: str
    proof: Proof
    estimate: float


def run_restart(task: Restart) -> Found | None:
    goal, effort = GOALS[task.goal], Effort(_STEPS_PER_STATE * task.states)
    with suppress(Unsolved):
        draft, orbits = _shaken(task, goal, effort)
        moving = MovingTable(orbits)
        draft = _optimised(draft, moving, effort)
        if (estimate := goal.estimate(draft)) > task.to_beat + WORTH_IT:
            best, to_beat = None, task.to_beat
            for table in rounded_tables(draft, moving, effort.after(2)):
                if goal.estimate(table.draft) > to_beat + WORTH_IT:
                    best, to_beat = table, goal.estimate(table.draft)
                if to_beat + WORTH_IT > estimate:
                    break
            if best is not None:
                return Found(*_proved(best), estimate)
    return None


def _optimised(draft: Draft, moving: MovingTable, effort: Effort) -> Draft:
    """Descend; then, for as long as it helps, offer the usual potentials of the new table."""
    until = effort.after(1)
    best = descended(draft, moving, effort.after(0.4), _FIRST_STEPS)
    while effort.spent < until:
        offered = started(best.frame, best.lists[OTHERS], best.lists[:OTHERS])
        if moving.is_small:  # A potential that is idle now may pay once the table has moved.
            offered = descended(offered, moving, until, _FIRST_STEPS)
        tried = refined(slimmed(offered, effort.after(0.2)), until, moving)
        if tried.merit > best.merit - WORTH_IT:
            return tried if tried.merit < best.merit + WORTH_IT else best
        best = tried
    return best


def _shaken(task: Restart, goal: Goal, effort: Effort) -> tuple[Draft, Orbits]:
    """The start with noisy copies of its states, and potentials to match."""
    draw = np.random.default_rng(task.seed)
    like, negation = copies(nearest_negation(task.start), task.states, draw)
    orbits = Orbits(task.states, negation if draw.random() < goal.negated else None)
    automaton = goal.automata[draw.integers(len(goal.automata))]
    noise = draw.choice([0.1, 0.3, 1])

    def noisy(values: Floats, size: float) -> Floats:
        return values * np.exp(size * draw.normal(size=values.shape))

    table = lifted(task.start, like)
    stray = noisy(np.full(table.shape, 0.1 * noise / task.states**2), 1)
    table = orbits.symmetric(noisy(table, noise) + stray * (draw.random(table.shape) < 0.1))

    *own, others = (rows[:, like] for rows in _lists_for(task.start, automaton, effort))
    # A note is a value in [-1, 1] that negation turns round. A new one is a new thing to remember.
    note = draw.uniform(-1, 1, task.states)
    note = (note - note[negation]) if negation != sorted(negation) else note - note[0]
    note /= max(abs(note).max(), 1e-9)
    if len(others) == 1 or (task.states > len(task.start) and draw.random() < 1 / 2):
        kept = others if draw.random() < 1 / 2 else others[:1]
        others = np.vstack([kept, 1 + note])
        own[1:] = [np.vstack([rows, 1 + note, 1 - note]) for rows in own[1:]]
    lists = [np.vstack([rows[:1], noisy(rows[1:], noise / 5)]) for rows in (*own, others)]
    lists[OTHERS][:, 0] = lists[OTHERS][:, 0].clip(0, 1)
    return judged(Frame(Kernels(table), automaton, None, effort), tuple(lists)), orbits


def _lists_for(table: Floats, automaton: Automaton, effort: Effort) -> Lists:
    """Potentials that come near to proving the start without signs, which a new table may lose."""
    kernels = Kernels(Orbits(len(table), None).symmetric(table))
    frame, constant = Frame(kernels, automaton, None, effort), np.ones(len(table))
    seen = np.array([element.distribution for element in prepared_elements(kernels)])
    seeds = seeds_for_others(kernels, seen)[:_SEEDS_COMPARED]
    drafts = [started(frame, np.array([constant, h])) for h in seeds or [constant]]
    return slimmed(min(drafts, key=lambda draft: round(draft.merit, 6)), effort.after(0.2)).lists


def _proved(table: Rounded) -> tuple[str, Proof]:
    """Prove the rounded table afresh, as any user's selector, with its draft as a guess."""
    source = source_of(moves_of(table.counts, table.denominator))
    rule = selector_of(source)
    order = [int(label) for label in closed_table(rule).labels]
    prover = Prover(rule, guess=tuple(rows[:, order] for rows in table.draft.lists))
    prover.run()
    return source, result_of(prover, NAME, DEFAULT_K)
