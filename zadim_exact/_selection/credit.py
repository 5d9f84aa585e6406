"""The selector `credit`, which keeps a note of who is owed a pick.

A note is +1 for an element that is owed a pick, -1 for one that owes a pick, and else 0.
proofs/credit.json proves both of its promises.
"""

from dataclasses import replace
from fractions import Fraction

from zadim_exact._bounds import geometric
from zadim_exact._selection.coins import Coins
from zadim_exact._selection.protocol import selector

OWED, CLEAR, OWES = 1, 0, -1


@selector(initial=CLEAR, name="credit")
def _settling_notes(first: int, second: int, coins: Coins) -> tuple[int, int, int]:
    one, two, three = coins.flip(), coins.flip(), coins.flip()
    notes = [CLEAR, CLEAR]
    if first == second:  # A fair pick, of which one side takes note.
        pick, side = one, two
        notes[side] = OWES if side == pick else OWED
        return pick, notes[0], notes[1]
    favoured = int(second > first)
    if first == -second:  # The two notes settle each other.
        return favoured, CLEAR, CLEAR

    # Only one candidate holds a note.
    holder, note = (0, first) if first else (1, second)
    if one:  # It is honoured. The other side stays clear, and the holder's note may turn round.
        pick, notes[holder] = favoured, -note * two
    else:  # A fair pick, of which the other side takes note. The holder may keep its own.
        pick, notes[holder] = two, note * three
        notes[1 - holder] = OWED if pick == holder else OWES
    return pick, notes[0], notes[1]


credit = replace(_settling_notes, _bound=geometric(Fraction(1, 4)), _gamma=Fraction(23, 124))
