"""Signs that a first row of words is a header, although all below it is text too."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

_ROLE = re.compile(
    "(?:person|people|student|pupil|applicant|candidate|employee|worker|user|customer|client|buyer"
    "|seller|rider|driver|passenger|patient|doctor|donor|recipient|actor|author|reviewer|advertiser"
    "|bidder|agent|member|player|mentor|mentee|teacher|tutor|volunteer|resident|guest|supplier"
    "|character|species|pollinator|gene|disease|name|id|job|task|item|project|school|course|subject"
    "|topic|skill|role|hospital|product|movie|film|title|paper|keyword|query|slot|shift|room"
    "|machine|server|team|group|company|department|category|house)s?"
)
_TRAITS: dict[str, Callable[[str], object]] = {
    "lower": lambda label: label[0].islower(),  # hero above Thor
    "upper": lambda label: label.isupper() and len(label) > 1,  # Airport above ATL
    "letter": lambda label: len(label) == 1,  # x above ann
    "digits": re.compile(r"\d").search,  # who above r1
    "joined": re.compile(r"[_@]").search,  # given_name above ann
    "not Latin": re.compile(r"[^\W\x00-\u024f]").search,
}
# A row of labels is taken to stand out by accident if the chance of that is above one in so many.
_ODDS = 40


def is_role(cell: str) -> bool:
    """Whether a cell is a usual word for one side of a graph, or ends with one.

    >>> is_role("Students"), is_role("lab_name"), is_role("job 7")
    (True, True, False)
    """
    return bool(_ROLE.fullmatch(re.split(r"[\s_.]|(?<=[a-z])(?=[A-Z])", cell)[-1].casefold()))


def contrasts(word: str, labels: Sequence[str]) -> set[tuple[str, bool]]:
    """The traits that the word has and all labels lack, or the other way round.

    >>> contrasts("hero", ["Thor", "Hulk"]), contrasts("Loki", ["Thor", "Hulk"])
    ({('lower', True)}, set())
    """
    found = set()
    for name, trait in _TRAITS.items():
        has = bool(trait(word))
        if all(bool(trait(label)) != has for label in labels if label):
            found.add((name, has))
    # Among a few names, one may well be the only single word.
    if len(labels) > 4 and all((" " in label) != (" " in word) for label in labels):
        found.add(("spaces", " " in word))
    return found


def sign_of_header(labels: Sequence[list[str]], codes: Sequence[Sequence[int]]) -> str | None:
    """What sets the first row apart from all others, given both columns' distinct labels."""
    words, rest = [side[0] for side in labels], [side[1:] for side in labels]
    below = len(codes[0]) - 1
    named = words == ["0", "1"] or all(
        re.fullmatch(r"(?:[^\W\d]|[ .()/-])+", word) for word in words
    )
    if below < 2 or not named or any(side.count(0) > 1 for side in codes):
        return None
    if any(word in side for word in words for side in rest):
        return None
    if words == ["0", "1"]:
        text = all(label[:1].isalpha() for side in rest for label in side)
        return "pandas calls columns so" if text else None
    if any(is_role(x) and not any(map(is_role, side)) for x, side in zip(words, rest, strict=True)):
        return "one is a usual word for a side of a graph"
    left, right = unlike = list(map(contrasts, words, rest))
    witnesses = {x for found, side in zip(unlike, rest, strict=True) if found for x in side}
    long = min(map(len, words)) > 1
    # The same contrast in both columns needs fewer labels to show it.
    if len(witnesses) >= (3 if left & right and long else 7):
        return "the labels below are written in another style"
    single = [list(Counter(side).values()).count(1) for side in codes]
    if long and _ODDS * single[0] * single[1] < (below + 1) ** 2:
        return "they never recur, while most labels do"
    return None
