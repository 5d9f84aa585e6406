"""Improving a draft by sequential linear programming."""

from typing import NamedTuple

import numpy as np

from zadim_exact._proving.automata import OTHERS, WITHOUT_I, Edge
from zadim_exact._proving.drafts import NOISE, PENALTY, Draft, Frame, Lists, Unsolved, needs
from zadim_exact._proving.floating import Numbers, Program
from zadim_exact._search.kernels import Floats

# Prices that only break ties: towards cheap potentials, and towards staying put.
_PRICE_OF_COST, _PRICE_OF_MOVING = 1e-6, 1e-6
_FIRST_RADIUS, _LEAST_RADIUS = 0.2, 1e-5


def swept(frame: Frame, lists: Lists) -> Draft:
    """Find the costs of a large pool of potentials, one class after another."""
    pool, factors = list(lists), frame.automaton.factors
    for target in range(1, frame.automaton.classes):
        edges = [edge for edge in frame.automaton.into(target) if edge.source < target]
        costs = np.zeros(len(pool[target]))
        for edge, weights in frame.weigh(tuple(pool), edges).items():
            factor, needed = factors[edge.factor], needs(weights)
            costs = np.maximum(costs, needed / (needed[0] if factor.weight else factor.limit))
        # A potential that only later edges reach stays as it is: below the constant.
        costs[costs < NOISE] = costs[0] = 1
        pool[target] = pool[target] / costs[:, None]
    return judged(frame, tuple(pool))


def judged(frame: Frame, lists: Lists) -> Draft:
    """The best weights for these lists, and then the best costs for those weights."""
    draft = Draft(frame, lists, frame.weigh(lists, frame.automaton.edges))
    return min(_recosted(draft), draft, key=lambda each: round(each.merit, 9))


def settled(draft: Draft, rounds: int = 6) -> Draft:
    """Judge again while that helps. It changes the scale of potentials, not their shape."""
    for _ in range(rounds):
        before, draft = draft, judged(draft.frame, draft.lists)
        if all(map(np.allclose, before.lists, draft.lists)):
            break
    return draft


def slimmed(draft: Draft, until: int) -> Draft:
    """Drop each potential that the merit does not miss, the latest of each list first."""
    draft, allowed = draft.pruned(), draft.merit + NOISE
    for number in reversed(range(1, draft.frame.automaton.classes)):
        for row in range(len(draft.lists[number]) - 1, 0, -1):
            if row < len(draft.lists[number]) and draft.frame.effort.spent < until:
                lists = list(draft.lists)
                lists[number] = np.delete(lists[number], row, axis=0)
                touched = [e for e in draft.weights if number in (e.source, e.target)]
                weights = draft.weights | draft.frame.weigh(tuple(lists), touched)
                tried = Draft(draft.frame, tuple(lists), weights)
                if tried.merit > allowed:
                    tried = _recosted(tried)
                if tried.merit <= allowed:
                    draft = tried.pruned()
    return draft


def _add_factors(program: Program, draft: Draft) -> tuple[Numbers, Floats]:
    """A variable for each factor, priced as the merit prices it near its present value."""
    weights, limits = np.array(draft.frame.automaton.factors).T
    least = np.where(weights > 0, draft.factors / 4, limits)
    present = np.maximum(draft.factors, least)
    factors = program.columns(limits.shape, weights / present, least)
    rows = program.rows(limits)
    program.add(rows, factors, 1)
    program.add(rows, program.columns(limits.shape, PENALTY), -1)
    return factors, present


def _recosted(draft: Draft) -> Draft:
    """Rule 2's budgets are linear in the costs, but for the product of a cost and a factor."""
    program = Program()
    factors, present = _add_factors(program, draft)
    costs = []
    for rows in draft.lists:
        fixed = (np.arange(len(rows)) == 0) | (rows is draft.lists[OTHERS])
        lower, upper = np.where(fixed, 1, 1e-3), np.where(fixed, 1, 1e3)
        costs.append(program.columns(fixed.shape, _PRICE_OF_COST, lower, upper))
    for edge, weights in draft.weights.items():
        rho = present[edge.factor]
        budgets = program.rows(np.full(weights.shape[:3], -1.0))
        program.add(budgets[..., None], costs[edge.source], weights.sum(axis=4) / rho)
        program.add(budgets, costs[edge.target][:, None], -1)
        program.add(budgets, factors[edge.factor], -1 / rho)
    optimum = program.solve(draft.frame.effort)
    return draft if optimum is None else draft.divided([optimum.x[where] for where in costs])


class Step(NamedTuple):
    """A change to the lists, the gain that it promises, and what each budget is worth."""

    changes: list[Floats]
    promise: float
    prices: dict[Edge, Floats]


def linearised(draft: Draft, radius: float, *, move_others: bool) -> Step:
    """The best change within `radius`, with each product replaced by its tangent."""
    frame, program = draft.frame, Program()
    factors, _ = _add_factors(program, draft)
    radii = [*[radius] * frame.automaton.classes, radius if move_others else 0]
    moves = [_Move(program, draft, number, radius) for number, radius in enumerate(radii)]
    budgets = {}
    for edge in draft.weights:
        if edge != WITHOUT_I or move_others:
            rows, weights = frame.add_inequalities(program, draft.lists, edge, 0)
            _add_tangents(draft, edge, rows, moves)
            budgets[edge] = program.rows(np.zeros(weights.shape[:3]))
            program.add(budgets[edge][..., None, None], weights, 1)
            program.add(budgets[edge], factors[edge.factor], -1)
    if (optimum := program.solve(frame.effort)) is None:
        raise Unsolved
    # The objective's value for no change at all.
    standing = sum(factor.weight for factor in frame.automaton.factors) + PENALTY * draft.excess
    return Step(
        [optimum.x[move.rise] - optimum.x[move.fall] for move in moves],
        standing - optimum.value,
        {edge: optimum.prices[rows] for edge, rows in budgets.items()},
    )


class _Move:
    """Variables for a rise and a fall of each value in one list. The constant stays as it is."""

    def __init__(self, program: Program, draft: Draft, number: int, radius: float) -> None:
        self._program, self.is_possible, values = program, radius > 0, draft.lists[number]
        most_rise = radius * (values + 1) * draft.frame.live[number]
        most_rise[0] = 0
        most_fall = np.minimum(most_rise, values)
        if values is draft.lists[OTHERS]:  # h(0) <= 1
            most_rise[:, 0] = np.minimum(most_rise[:, 0], (1 - values[:, 0]).clip(0))
        price = _PRICE_OF_MOVING / (values + 1)
        self.rise = program.columns(values.shape, price, 0, most_rise)
        self.fall = program.columns(values.shape, price, 0, most_fall)

    def enters(self, rows: Numbers, potential: Numbers, state: Numbers, slope: Floats) -> None:
        if self.is_possible:
            self._program.add(rows, self.rise[potential, state], slope)
            self._program.add(rows, self.fall[potential, state], -slope)


def _add_tangents(draft: Draft, edge: Edge, rows: Numbers, moves: list[_Move]) -> None:
    """How Step(F (x) h) - sum of w G (x) g changes with each of F, h, G and g.

    Every slope has the axes (side, F, h, s, t), and last the one that the tangent sums over.
    """
    frame, w, others = draft.frame, draft.weights[edge], draft.lists[OTHERS]
    live, steps = np.flatnonzero(frame.live[edge.source]), frame.steps[edge]
    _, F, h, s, t, state = np.ix_(*map(range, rows.shape), range(frame.n))
    G, g, rows = np.arange(w.shape[3]), np.arange(w.shape[4]), rows[..., None]

    slope = np.einsum("istuv,bv->ibstu", steps, others)
    moves[edge.target].enters(rows, F, state, slope[:, None])
    slope = np.einsum("istuv,au->iastv", steps, draft.lists[edge.target])
    moves[OTHERS].enters(rows, h, state, slope[:, :, None])
    slope = np.einsum("iabcd,dt->iabtc", w, others)
    moves[edge.source].enters(rows, G, live[s], -slope[:, :, :, None])
    slope = np.einsum("iabcd,cs->iabsd", w, draft.lists[edge.source][:, live])
    moves[OTHERS].enters(rows, g, t, -slope[:, :, :, :, None])


def descended(
    draft: Draft, *, move_others: bool, until: int, most_steps: int, precision: float
) -> Draft:
    """Take steps until they promise less than `precision`, or the effort reaches `until`."""
    radius = _FIRST_RADIUS
    for _ in range(most_steps):
        if radius < _LEAST_RADIUS or draft.frame.effort.spent >= until:
            break
        try:
            step = linearised(draft, radius, move_others=move_others)
            if step.promise < precision:
                break
            # Weights may jump, so the tangent can mislead at any radius. Part of a step cannot.
            for share in (1, 1 / 4):
                moved = zip(draft.lists, step.changes, strict=True)
                tried = judged(draft.frame, tuple((a + share * b).clip(0) for a, b in moved))
                if (gain := draft.merit - tried.merit) > 0:
                    draft = tried
                    break
        except Unsolved:
            break
        if gain > step.promise / 2:
            radius = min(2 * radius, 1)
        elif gain < step.promise / 5:
            radius /= 2 if gain > 0 else 4
    return draft
