"""A fresh fair coin every round: the baseline that an OCS has to beat."""

from dataclasses import replace

from zadim_exact._bounds import INDEPENDENT
from zadim_exact._selection.coins import Coins
from zadim_exact._selection.protocol import selector


@selector(initial=None, name="independent")
def _fair_coin(first: None, second: None, coins: Coins) -> tuple[int, None, None]:
    return coins.flip(), first, second


independent = replace(_fair_coin, _bound=INDEPENDENT, _gamma=INDEPENDENT.gamma)
