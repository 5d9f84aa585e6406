"""The ex-ante dependence graph of a sequence, and one ex-post realisation of Algorithm 2."""

import random
from typing import NamedTuple

from zadim_exact._probability.sequence import PairSequence
from zadim_exact._selection.ocs import ocs
from zadim_exact._selection.sampling import SelectorRun


class Arc(NamedTuple):
    """Two consecutive rounds of an element."""

    tail: int
    head: int
    element: int


class Realisation(NamedTuple):
    """Each round's kind of step and picked element, and the arcs along which a bit was reused."""

    adaptive: list[bool]
    picks: list[int]
    arcs: list[Arc]


def ex_ante(sequence: PairSequence) -> list[Arc]:
    return [
        Arc(before, t, element)
        for t, pair in enumerate(sequence.pairs)
        for element, before in zip(pair, sequence.previous[t], strict=True)
        if before >= 0
    ]


def ex_post(sequence: PairSequence, seed: int) -> Realisation:
    """An arc is realised if an oblivious tail and an adaptive head both draw its element as i_m."""
    run = SelectorRun(ocs, random.Random(seed))
    adaptive, drawn, picks = [], [], []
    for pair in sequence.pairs:
        picks.append(pair[run.pick(*pair)])
        is_adaptive, m, _ = run.coins
        adaptive.append(bool(is_adaptive))
        drawn.append(pair[m])
    arcs = [
        arc
        for arc in ex_ante(sequence)
        if not adaptive[arc.tail]
        and adaptive[arc.head]
        and drawn[arc.tail] == drawn[arc.head] == arc.element
    ]
    return Realisation(adaptive, picks, arcs)
