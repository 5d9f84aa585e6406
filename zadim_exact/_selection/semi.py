"""The semi-OCS, after Gao, He, Huang, Nie, Yuan and Zhong (2021).

The rule was not compared with that paper's text. Its picks are not uniform, and it gives no bound
on runs. With its count capped it has finitely many states: proofs/semi-3.json proves that bound.
"""

from dataclasses import replace
from typing import Any

from zadim_exact._bounds import SEMI, ListedBound
from zadim_exact._rationals import whole
from zadim_exact._selection.coins import Coins
from zadim_exact._selection.protocol import Selector, selector

# Whether the element was never picked, and how often it was offered. The larger state wins.
_State = tuple[bool, int]
# A higher cap promises what this one does, which is below 10^-76 and still short to write.
_HIGHEST_PROMISE = 7


@selector(initial=(True, 0), name="semi")
def _longest_waiting(first: _State, second: _State, coins: Coins) -> tuple[int, _State, _State]:
    pick = coins.flip() if first == second else int(second > first)
    return pick, (first[0] and pick != 0, first[1] + 1), (second[0] and pick != 1, second[1] + 1)


semi = replace(_longest_waiting, _bound=SEMI, _is_full_ocs=False)


def capped_semi(cap: int) -> Selector:
    """`semi` with a count that stops at `cap`."""
    cap = whole(cap, "the CAP of semi:CAP", least=1)

    @selector(initial=semi.initial, name=f"semi:{cap}")
    def rule(first: _State, second: _State, coins: Coins) -> tuple[int, _State, _State]:
        pick, new_first, new_second = semi.step(first, second, coins)
        return pick, capped(new_first), capped(new_second)

    def capped(state: Any) -> _State:
        never_picked, count = state
        return never_picked, min(count, cap)

    # An element at the cap loses only to another at the cap, and then half of the time.
    top = min(cap, _HIGHEST_PROMISE)
    name = f"2^(1-2^k), then times 2^-{2**top} a round past k = {top + 1}"
    bound = ListedBound(name, listed=tuple(SEMI.values(top + 2)), tail=SEMI(top) / 2)
    return replace(rule, _bound=bound, _is_full_ocs=False)
