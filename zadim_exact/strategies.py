"""Hypothesis strategies for sequences of pairs, runs and bipartite graphs, with weights too.

Elements and vertices are small integers, and examples shrink towards fewer and smaller ones.
"""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from hypothesis import strategies as st

from zadim_exact._rationals import whole

__all__ = [
    "graphs",
    "neighbourhoods",
    "pair_sequences",
    "runs",
    "weighted_graphs",
    "weighted_neighbourhoods",
]


def pair_sequences(
    *, min_rounds: int = 0, max_rounds: int = 8, max_elements: int = 6
) -> st.SearchStrategy[list[tuple[int, int]]]:
    """Lists of pairs of different elements. Element 0 is favoured, so that it gets many rounds."""
    whole(max_rounds, "max_rounds", least=whole(min_rounds, "min_rounds"))
    whole(max_elements, "max_elements", least=2)

    def pair(one: int, other: int, swap: bool) -> tuple[int, int]:
        other += other >= one
        return (other, one) if swap else (one, other)

    one = st.just(0) | st.integers(0, max_elements - 1)
    pairs = st.builds(pair, one, st.integers(0, max_elements - 2), st.booleans())
    # Left alone, lists stay short whatever their largest size.
    return st.integers(min_rounds, max_rounds).flatmap(
        lambda least: st.lists(pairs, min_size=least, max_size=max_rounds)
    )


def runs(
    pairs: Sequence[Sequence[Hashable]], element: Hashable
) -> st.SearchStrategy[list[list[int]]]:
    """Disjoint runs of consecutive rounds of `element`, numbered from 1, as in Lemma 10.

    Two runs may touch.
    """
    rounds = [t for t, pair in enumerate(pairs, start=1) if element in pair]

    def group(actions: list[str]) -> list[list[int]]:
        found: list[list[int]] = []
        for t, before, action in zip(rounds, ["skip", *actions], actions, strict=False):
            if action == "extend" and before != "skip":
                found[-1].append(t)
            elif action != "skip":
                found.append([t])
        return found

    actions = st.sampled_from(["skip", "extend", "start"])
    return st.lists(actions, min_size=len(rounds), max_size=len(rounds)).map(group)


def neighbourhoods(*, max_offline: int = 6) -> st.SearchStrategy[list[int]]:
    """The offline neighbours of one arrival, in any order and possibly none."""
    return st.lists(st.integers(0, whole(max_offline, "max_offline", least=1) - 1), unique=True)


def graphs(*, max_online: int = 8, max_offline: int = 6) -> st.SearchStrategy[list[list[int]]]:
    """Bipartite graphs, as the neighbours of each online vertex in order of arrival."""
    size = whole(max_online, "max_online")
    return st.lists(neighbourhoods(max_offline=max_offline), max_size=size)


def weighted_neighbourhoods(
    *, max_offline: int = 6, max_weight: int = 8, max_denominator: int = 1
) -> st.SearchStrategy[dict[int, Fraction]]:
    """The weight from one arrival to each of its neighbours, from 0 to `max_weight`.

    Half of the arrivals have one weight on all edges, since close offers make the selector pick.
    """
    labels, most = neighbourhoods(max_offline=max_offline), whole(max_weight, "max_weight")
    weights = st.integers(1, whole(max_denominator, "max_denominator", least=1)).flatmap(
        lambda below: st.integers(0, most * below).map(lambda above: Fraction(above, below))
    )

    def alike(neighbours: list[int], weight: Fraction) -> dict[int, Fraction]:
        return dict.fromkeys(neighbours, weight)

    return st.builds(alike, labels, weights) | st.dictionaries(
        st.integers(0, max_offline - 1), weights
    )


def weighted_graphs(
    *, max_online: int = 8, max_offline: int = 6, max_weight: int = 8, max_denominator: int = 1
) -> st.SearchStrategy[list[dict[int, Fraction]]]:
    """Weighted bipartite graphs, as the weights of each online vertex in order of arrival."""
    arrival = weighted_neighbourhoods(
        max_offline=max_offline, max_weight=max_weight, max_denominator=max_denominator
    )
    return st.lists(arrival, max_size=whole(max_online, "max_online"))
