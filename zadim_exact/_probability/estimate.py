"""Real runs of a selector on one sequence, for when an exact answer is out of reach."""

import random
from collections.abc import Hashable, Iterable
from fractions import Fraction

from zadim_exact._probability.sequence import Pairs, PairSequence
from zadim_exact._rationals import whole
from zadim_exact._selection.loading import load_selector
from zadim_exact._selection.protocol import Selector
from zadim_exact._selection.sampling import SelectorRun
from zadim_exact._work import Budget, Progress, no_progress

# A step is one sampled round, some microseconds. The caller chose the amount, so this is lenient.
_DEFAULT_ROUNDS = 20_000_000


def sample_picks(
    pairs: Pairs, *, selector: Selector | str = "ocs", seed: int | None = None
) -> list[Hashable]:
    """The element picked in each round of one run. The same seed gives the same run.

    >>> sorted(sample_picks([("a", "b"), ("a", "b")], selector="semi", seed=1))
    ['a', 'b']
    """
    sequence = PairSequence(pairs)
    run = SelectorRun(load_selector(selector), random.Random(seed))
    return [sequence.labels[pair[run.pick(*pair)]] for pair in sequence.pairs]


def require_samples(samples: int, rounds: int, max_work: int | None) -> None:
    """Refuse a number of runs that is no count, or that would take more than minutes."""
    steps = whole(samples, "--samples", least=1) * (1 + rounds)
    Budget(max_work, _DEFAULT_ROUNDS).require(steps, "too many rounds to sample", "lower --samples")


def estimate_unselected(
    pairs: Pairs,
    *,
    samples: int,
    seed: int = 0,
    elements: Iterable[Hashable] | None = None,
    only_rounds: Iterable[int] | None = None,
    selector: Selector | str = "ocs",
    max_work: int | None = None,
    progress: Progress = no_progress,
) -> dict[Hashable, Fraction]:
    """An estimate of `unselected_probabilities`: the share of `samples` seeded runs.

    Its standard error is at most 1 / (2 sqrt(samples)).

    >>> abs(estimate_unselected([("a", "b")], samples=400)["a"] - Fraction(1, 2)) < Fraction(1, 10)
    True
    """
    sequence = PairSequence(pairs)
    counted = sequence.counted(elements, only_rounds)
    rule, generator = load_selector(selector), random.Random(seed)
    require_samples(samples, len(sequence.pairs), max_work)
    missed = dict.fromkeys(counted, 0)
    for done in range(samples):
        run = SelectorRun(rule, generator)
        picks = [pair[run.pick(*pair)] for pair in sequence.pairs]
        for element, rounds in counted.items():
            missed[element] += all(picks[t] != element for t in rounds)
        progress(done + 1, samples)
    return {sequence.labels[x]: Fraction(count, samples) for x, count in missed.items()}
