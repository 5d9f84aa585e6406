"""Selectors that are wrong or awkward on purpose, and coins that read given bits."""

from zadim_exact import load_selector, selector

ocs = load_selector("ocs")


class Tape:
    def __init__(self, bits):
        self.flip = iter(bits).__next__


@selector(initial="unknown")
def follower(first, second, coins):
    """Algorithm 2, but the adaptive step repeats the remembered outcome."""
    flipped = {"matched": "unmatched", "unmatched": "matched", "unknown": "unknown"}
    return ocs(flipped[first], flipped[second], coins)


@selector(initial="unknown")
def copy_of_ocs(first, second, coins):
    return ocs(first, second, coins)


@selector(initial=None)
def lopsided(first, second, coins):
    """Only the first candidate's state is read, and only the second's is written."""
    pick = coins.flip() if first is None else int(first)
    return pick, None, pick == 1 if first is None else None


@selector(initial=0)
def late_bias(first, second, coins):
    """Fair and symmetric until some element has had two rounds; then the second always wins."""
    return (1 if max(first, second) >= 2 else coins.flip()), first + 1, second + 1


@selector(initial=0)
def tires(first, second, coins):
    """Fair, but an element's eighth round is always lost."""
    pick = int(first == 7) if (first == 7) != (second == 7) else coins.flip()
    return pick, first + 1, second + 1


@selector(initial=())
def uneven_coins(first, second, coins):
    """Its denominators and its number of draws depend on the states."""
    if len(first) > len(second):
        pick = int(coins.bernoulli("2/3"))
    else:
        pick = coins.choice([0, 1, 1, 0, 0]) if second else coins.flip()
    return pick, (*first, pick)[-2:], () if pick else (*second, 0)[-2:]


@selector(initial=0)
def alternating(first, second, coins):
    """The last round's loser beats its winner, so rounds one and three are lost together."""
    pick = coins.flip() if first == second else int(second > first)
    return (0, -1, 1) if pick == 0 else (1, 1, -1)


@selector(initial="new")
def marks_the_second(first, second, coins):
    """Its picks are symmetric, but only a second candidate is marked, and the marked one loses."""
    pick = coins.flip() if first == second else int(first == "marked")
    return pick, first, "marked"


def rigged(side, pick_then, *, after=5, spare_coins=0):
    """Algorithm 2, but for a fixed pick once the candidate on `side` has had `after` rounds."""

    @selector(initial=("unknown", 0))
    def step(first, second, coins):
        for _ in range(spare_coins):
            coins.flip()
        pick, a, b = ocs(first[0], second[0], coins)
        if (first, second)[side][1] == after:
            pick = pick_then
        return pick, (a, first[1] + 1), (b, second[1] + 1)

    return step


@selector(initial=0)
def zero_or_false(first, second, coins):
    """Algorithm 2 with 0 for a new element and False for a reset one, which loses to a new one."""
    if first is False and second is not False and second == 0:
        return 1, False, False
    names = {0: "unknown", 1: "matched", -1: "unmatched"}
    codes = {"unknown": False, "matched": 1, "unmatched": -1}
    pick, a, b = ocs(names[first], names[second], coins)
    return pick, codes[a], codes[b]
