"""Hypothesis strategies for sequences of pairs, runs and bipartite graphs.

Elements and vertices are small integers, and examples shrink towards fewer and smaller ones.
"""

from collections.abc import Hashable, Sequence

from hypothesis import strategies as st

from zadim_exact._rationals import whole

__all__ = ["graphs", "neighbourhoods", "pair_sequences", "runs"]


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
