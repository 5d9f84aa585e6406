"""One restart of a design: a task that depends on nothing but its own description."""

import json
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from zadim_exact._proving.automata import OTHERS, Automaton
from zadim_exact._proving.design.goals import GOALS, NEARLY_A_PROOF, WORTH_IT, Goal
from zadim_exact._proving.design.moves import MovingTable
from zadim_exact._proving.design.rounding import Rounded, best_rounding
from zadim_exact._proving.design.source import NAME, moves_of, selector_of, source_of
from zadim_exact._proving.design.symmetries import Orbits, copies, lifted, nearest_negation
from zadim_exact._proving.drafts import Draft, Frame, Lists, Unsolved
from zadim_exact._proving.floating import Effort
from zadim_exact._proving.optimiser import descended, judged, slimmed
from zadim_exact._proving.prover import DEFAULT_K, Prover
from zadim_exact._proving.result import Proof, result_of
from zadim_exact._proving.seeds import seeds_for_others
from zadim_exact._proving.strategy import refined, started
from zadim_exact._rationals import parse_rational
from zadim_exact._search.kernels import Floats, Kernels
from zadim_exact._selection.table import Table, closed_table, moves_from

_STEPS_PER_PAIR_OF_STATES = 450_000
# The guess does most of the work of a rounded table's proof.
_PROVING_EFFORT = 3
_FIRST_STEPS = 15
# Rounding costs about this much, so a smaller gain would not survive it.
_WORTH_ROUNDING = 5e-5


class Start(NamedTuple):
    """A table in floats, with the potentials of its proof if it has one."""

    table: Floats
    lists: Lists | None


def start_of(proof: Proof, goal: Goal) -> Start:
    content = json.loads(proof.certificate)
    table = Kernels(Table(tuple(content["states"]), moves_from(content["table"]))).chances
    if (part := content[goal.key]) is None:
        return Start(table, None)
    owners = [*part["classes"], part]
    floats = np.vectorize(lambda text: float(parse_rational(text)))
    return Start(table, tuple(floats(owner["potentials"]) for owner in owners))


class Restart(NamedTuple):
    """Grow the `start` to `states` states, shake it, and look for a value above `to_beat`."""

    goal: str
    start: Start
    states: int
    to_beat: float
    seed: tuple[int, ...]


class Found(NamedTuple):
    """An exact selector with its proof."""

    source: str
    proof: Proof


def run_restart(task: Restart) -> Found | None:
    goal, effort = GOALS[task.goal], Effort(_STEPS_PER_PAIR_OF_STATES * task.states**2)
    with suppress(Unsolved):
        draft, moving = _shaken(task, goal, effort)
        draft = _optimised(draft, moving, effort)
        if goal.estimate(draft) > task.to_beat + _WORTH_ROUNDING:
            table = best_rounding(draft, moving, goal, effort.after(3))
            if table is not None and goal.estimate(table.draft) > task.to_beat + WORTH_IT:
                return Found(*_proved(table))
    return None


def _optimised(draft: Draft, moving: MovingTable, effort: Effort) -> Draft:
    """Descend; then, for as long as it helps, offer the usual potentials of the new table."""
    until = effort.after(1)
    best = descended(draft, moving, effort.after(0.4), _FIRST_STEPS)
    with suppress(Unsolved):
        while effort.spent < until:
            offered = started(best.frame, best.lists[OTHERS], best.lists[:OTHERS])
            if moving.is_small:  # A potential that is idle now may pay once the table has moved.
                offered = descended(offered, moving, until, _FIRST_STEPS)
            tried = refined(slimmed(offered, effort.after(0.2)), until, moving)
            gain = best.merit - tried.merit
            if gain > -WORTH_IT:
                best = tried
            if gain < WORTH_IT:
                break
    return best


def _shaken(task: Restart, goal: Goal, effort: Effort) -> tuple[Draft, MovingTable]:
    """The start with noisy copies of its states, and potentials to match."""
    draw = np.random.default_rng(task.seed)
    like, negation = copies(nearest_negation(task.start.table), task.states, draw)
    orbits = Orbits(task.states, negation if draw.random() < goal.negated else None)
    automaton = goal.automata[draw.integers(len(goal.automata))]
    noise = draw.choice([0.05, 0.15, 0.5])

    def noisy(values: Floats, size: float) -> Floats:
        return values * np.exp(size * draw.normal(size=values.shape))

    table = lifted(task.start.table, like)
    stray = noisy(np.full(table.shape, 0.1 * noise / task.states**2), 1)
    table = orbits.symmetric(noisy(table, noise) + stray * (draw.random(table.shape) < 0.1))

    *own, others = (rows[:, like] for rows in _lists_for(task.start, automaton, effort))
    # A note is a value in [-1, 1] that negation turns round. A new one is a new thing to remember.
    note = draw.uniform(-1, 1, task.states)
    note = (note - note[negation]) if negation != sorted(negation) else note - note[0]
    note /= max(abs(note).max(), 1e-9)
    # With H as it is, rule 1 is linear in the table, and the descent is much surer.
    moving = MovingTable(orbits, move_others=len(others) == 1 or draw.random() < 1 / 3)
    if len(others) == 1 or (moving.move_others and draw.random() < 1 / 3):
        others = np.vstack([others, 1 + note])
        own[1:] = [np.vstack([rows, 1 + note, 1 - note]) for rows in own[1:]]
    lists = [*(np.vstack([rows[:1], noisy(rows[1:], noise)]) for rows in own), others]
    return judged(Frame(Kernels(table), automaton, None, effort), tuple(lists)), moving


def _lists_for(start: Start, automaton: Automaton, effort: Effort) -> Lists:
    """Potentials that come near to proving the start without signs, which a new table may lose."""
    n = len(start.table)
    kernels = Kernels(Orbits(n, None).symmetric(start.table))
    frame = Frame(kernels, automaton, None, effort)
    if start.lists is not None:
        draft = started(frame, start.lists[OTHERS], start.lists[:OTHERS])
        if draft.excess < NEARLY_A_PROOF and len(draft.lists[OTHERS]) > 1:
            return slimmed(draft, effort.after(0.2)).lists
    # Its own proof leans on signs. The first seed measures how hard a state is to play against.
    others = [np.ones(n), *seeds_for_others(kernels, np.eye(n)[:1])[:1]]
    return slimmed(started(frame, np.array(others)), effort.after(0.2)).lists


def _proved(table: Rounded) -> tuple[str, Proof]:
    """Prove the rounded table afresh, as any user's selector, with its draft as a guess."""
    source = source_of(moves_of(table.counts, table.denominator))
    rule = selector_of(source)
    order = [int(label) for label in closed_table(rule).labels]
    guess = tuple(rows[:, order] for rows in table.draft.lists)
    prover = Prover(rule, effort=_PROVING_EFFORT, guess=guess)
    prover.run()
    return source, result_of(prover, NAME, DEFAULT_K)
