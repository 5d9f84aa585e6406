"""The semi-OCS, after Gao, He, Huang, Nie, Yuan and Zhong (2021).

The rule and its bound are recalled, not checked against that paper's text. Its picks are not
uniform, and it gives no bound on runs.
"""

from dataclasses import replace

from zadim_exact._bounds import SEMI
from zadim_exact._selection.coins import Coins
from zadim_exact._selection.protocol import selector

# Whether the element was never picked, and how often it was offered. The larger state wins.
_State = tuple[bool, int]


@selector(initial=(True, 0), name="semi")
def _longest_waiting(first: _State, second: _State, coins: Coins) -> tuple[int, _State, _State]:
    pick = coins.flip() if first == second else int(second > first)
    return pick, (first[0] and pick != 0, first[1] + 1), (second[0] and pick != 1, second[1] + 1)


semi = replace(_longest_waiting, _bound=SEMI, _is_full_ocs=False)
