"""The tutorial's repaired selector. A state is a note: +1 lost last time, -1 won, 0 nothing."""

from zadim_exact import selector


@selector(initial=0)
def repaired(first, second, coins):
    if first != second:
        return int(second > first), 0, 0
    pick = coins.flip()
    notes = [0, 0]
    side = coins.flip()
    notes[side] = -1 if side == pick else 1
    return pick, *notes
