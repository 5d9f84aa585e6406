"""The selector `tuned`: the table that `zadim design --states 4 --effort 2` grows from `credit`.

It has credit's notes, and two ways to hold none, of which `new` is the initial state.
proofs/tuned.json proves both of its promises.
"""

from dataclasses import replace
from fractions import Fraction

from zadim_exact._bounds import geometric
from zadim_exact._selection.coins import Coins
from zadim_exact._selection.protocol import selector

NEW, CLEAR, OWES, OWED = "new", "clear", "owes", "owed"

# For two states, the outcomes: (chances in 960, pick, new first state, new second state).
# With the two states the other way round, everything is mirrored.
_CHANCES = 960
# fmt: off
_OUTCOMES = {
    (NEW, NEW): [
        (232, 0, OWES, CLEAR), (120, 0, NEW, OWED), (116, 0, CLEAR, OWED),
        (8, 0, NEW, CLEAR), (2, 0, OWES, OWES), (2, 0, OWES, OWED),
        (232, 1, CLEAR, OWES), (120, 1, OWED, NEW), (116, 1, OWED, CLEAR),
        (8, 1, CLEAR, NEW), (2, 1, OWES, OWES), (2, 1, OWED, OWES),
    ],
    (NEW, CLEAR): [
        (240, 0, OWES, CLEAR), (240, 0, CLEAR, OWED), (240, 1, OWED, CLEAR),
        (240, 1, CLEAR, OWES),
    ],
    (NEW, OWES): [
        (248, 0, CLEAR, CLEAR), (162, 0, CLEAR, OWED), (120, 0, OWES, CLEAR),
        (116, 0, OWES, OWES), (74, 0, NEW, OWED), (120, 1, OWED, OWES),
        (112, 1, OWED, CLEAR), (4, 1, OWED, OWED), (4, 1, CLEAR, OWES),
    ],
    (NEW, OWED): [
        (120, 0, OWES, CLEAR), (116, 0, OWES, OWED), (4, 0, NEW, OWED),
        (224, 1, CLEAR, OWES), (156, 1, CLEAR, CLEAR), (132, 1, OWED, CLEAR),
        (110, 1, OWED, OWED), (92, 1, CLEAR, NEW), (6, 1, OWES, OWES),
    ],
    (CLEAR, CLEAR): [
        (240, 0, OWES, CLEAR), (240, 0, CLEAR, OWED), (240, 1, OWED, CLEAR),
        (240, 1, CLEAR, OWES),
    ],
    (CLEAR, OWES): [
        (240, 0, CLEAR, OWED), (240, 0, CLEAR, CLEAR), (120, 0, OWES, OWES),
        (120, 0, OWES, CLEAR), (120, 1, OWED, OWES), (120, 1, OWED, CLEAR),
    ],
    (CLEAR, OWED): [
        (120, 0, OWES, OWED), (120, 0, OWES, CLEAR), (240, 1, CLEAR, CLEAR),
        (226, 1, CLEAR, OWES), (134, 1, OWED, CLEAR), (113, 1, OWED, OWED),
        (7, 1, OWES, OWES),
    ],
    (OWES, OWES): [
        (240, 0, OWES, CLEAR), (240, 0, CLEAR, OWED), (240, 1, OWED, CLEAR),
        (240, 1, CLEAR, OWES),
    ],
    (OWES, OWED): [
        (940, 1, CLEAR, NEW), (20, 1, CLEAR, CLEAR),
    ],
    (OWED, OWED): [
        (240, 0, OWES, CLEAR), (240, 0, CLEAR, OWED), (240, 1, OWED, CLEAR),
        (240, 1, CLEAR, OWES),
    ],
}
# fmt: on


@selector(initial=NEW, name="tuned")
def _by_table(first: str, second: str, coins: Coins) -> tuple[int, str, str]:
    if (first, second) in _OUTCOMES:
        return _drawn(_OUTCOMES[first, second], coins)
    pick, new_second, new_first = _drawn(_OUTCOMES[second, first], coins)
    return 1 - pick, new_first, new_second


def _drawn(outcomes: list[tuple[int, int, str, str]], coins: Coins) -> tuple[int, str, str]:
    left = _CHANCES
    for outcome in outcomes[:-1]:
        if coins.bernoulli(Fraction(outcome[0], left)):
            return outcome[1:]
        left -= outcome[0]
    return outcomes[-1][1:]


tuned = replace(_by_table, _bound=geometric(Fraction(59, 240)), _gamma=Fraction("0.1870183"))
