"""Algorithm 2 of Huang and Tao (2019). Candidates are numbered 0 and 1, so -m is 1 - m."""

from dataclasses import replace

from zadim_exact._bounds import OCS
from zadim_exact._selection.coins import Coins
from zadim_exact._selection.protocol import selector

UNKNOWN, MATCHED, UNMATCHED = "unknown", "matched", "unmatched"


@selector(initial=UNKNOWN, name="ocs")
def _algorithm_2(first: str, second: str, coins: Coins) -> tuple[int, str, str]:
    adaptive, m, ell = coins.flip(), coins.flip(), coins.flip()
    tau = [UNKNOWN, UNKNOWN]
    if not adaptive:
        tau[m] = MATCHED if m == ell else UNMATCHED
    elif (first, second)[m] == MATCHED:
        ell = 1 - m
    elif (first, second)[m] == UNMATCHED:
        ell = m
    return ell, tau[0], tau[1]


ocs = replace(_algorithm_2, _bound=OCS, _gamma=OCS.gamma)
