"""Signs that a first row is no row of labels, although it is not plainly a header."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from math import prod

from zadim_exact._tables.cells import column, is_value, is_word
from zadim_exact._tables.dialect import INTEGER
from zadim_exact._tables.names import GIVEN_NAME, TITLE, generality
from zadim_exact._tables.source import Row

# Each sign has rough odds against its being an accident. They multiply, and this much is a doubt.
_DOUBT = 40
_WORD_ODDS = {1: 10, 2: _DOUBT}  # By `generality`: bird, student.
# A trait that sets a cell apart has these odds for each distinct label below it.
_TRAITS: list[tuple[int, Callable[[str], object]]] = [
    (14, lambda label: label[0].islower() if label[0].isalpha() else None),  # hero above Thor
    (6, lambda label: label.isupper() and len(label) > 1),  # Airport above ATL
    (6, lambda label: len(label) == 1 and label.isalpha()),  # x above ann
    (6, lambda label: any(map(str.isdigit, label))),  # who above r1
    (6, lambda label: "_" in label or "@" in label),  # given_name above ann
    (6, lambda label: bool(re.search(r"[^\W\x00-\u024f]", label))),  # 学生 above Ann
    (3, lambda label: " " in label),  # Star above Tom Hanks
]
_NAME = re.compile(r"[\w .()/:?-]{2,}|\d")
_ONLY_WORDS = re.compile(r"(?:[^\W\d]|[ .()/:?-])+")

# How often each label occurs in each of the first two columns, below the first row.
Tally = Callable[[], list[Counter[str]]]


def style_odds(cell: str, labels: Sequence[str]) -> int:
    """The odds of the strongest trait in which all labels agree and the cell differs, or 1.

    >>> style_odds("hero", ["Thor", "Hulk"]), style_odds("Loki", ["Thor", "Hulk"])
    (28, 1)
    """
    distinct = set(labels) - {""}
    for odds, trait in _TRAITS if cell else ():
        own, usual = trait(cell), set(map(trait, distinct))
        if len(usual) == 1 and usual.isdisjoint((own, None)) and own is not None:
            return (odds if cell[1:] else 2) * len(distinct)  # One letter is a weak name.
    return 1


def doubt_about_words(first: Row, below: Sequence[Row], tally: Tally) -> str | None:
    """The strongest sign against a row whose words never recur, if all signs make a doubt."""
    if any(map(is_value, first.cells[2:])):  # ann,x,3
        return None
    signs = list(_signs(first, below, tally))
    return max(signs)[1] if prod(odds for odds, _ in signs) >= _DOUBT else None


def _signs(first: Row, below: Sequence[Row], tally: Tally) -> Iterator[tuple[int, str]]:
    letters = " ".join(first.cells[:2]).casefold()
    axes = first.text in ("x,y", "x;y", "x\ty") and below[1:] and "z" not in column(below, 0)
    if (letters in ("u v", "i j") and below) or axes:
        yield _DOUBT, "single letters like these often name columns"
    text = first.text.strip().replace('"', "")
    if re.fullmatch(r"[A-Z]\w*:? [\w#]+:?", text) and TITLE.search(text):
        yield _DOUBT, "it reads like a title"  # Example 1
    if below[1:] and "\t" not in first.text and all("\t" in row.text for row in below):
        yield _DOUBT, "only the rows below have tabs"
    if is_value(first.cells[0]) or any(map(GIVEN_NAME.match, first.cells[:2])):  # Peter,Red Team
        return
    if below and below[0].line - first.line > 1 and below[-1].line - below[0].line < len(below):
        yield 10, "a gap sets it apart"
    # A style shows only in a few labels, and only between two plain words, or two letters.
    styled = len({cell for row in below for cell in row.cells[:2]}) > 2
    styled &= len(letters) == 3 or all(map(_NAME.fullmatch, first.cells[:2]))
    # The names of columns start alike, unlike Zed,baker.
    alike = len({cell[0].islower() for cell in first.cells[:2] if cell[:1].isalpha()}) < 2
    for at, cell in enumerate(first.cells[:2]):
        labels, level = set(column(below, at)), generality(cell)
        if level and 4 * sum(generality(label) >= level for label in labels) <= len(labels):
            yield _WORD_ODDS[level], f"{cell!r} is a usual word there"
        if styled and alike and (is_word(first.cells[0]) or is_word(below[0].cells[0])):
            yield style_odds(cell, list(labels)), "the labels below are written in another style"
    if not below or not all(len(x) > 1 and _ONLY_WORDS.fullmatch(x) for x in first.cells[:2]):
        return
    word, *order = (cell.casefold() for cell in column([first, *below], 0))
    if len(set(order)) > 4 and order == sorted(order) and word > order[0]:
        yield _DOUBT, "only the rows below are sorted"
    # The odds against picking, in both columns, one of the few rows with a label of its own.
    counts = tally()
    lonely = prod(1 + list(side.values()).count(1) for side in counts)
    if (odds := (1 + counts[0].total()) ** 2 // lonely) > (7 if alike else 10 * _DOUBT):
        yield odds, "its words never recur, while most labels do"


def is_like_pandas(first: Row, below: Sequence[Row], tally: Tally) -> bool:
    """Whether a first row 0,1 or 0,1,2 is more like pandas' column names than like an edge."""
    width = len(first.cells)
    if width < 2 or not below or first.cells != [str(at) for at in range(width)]:
        return False
    columns = [column(below, at) for at in range(width)]
    fractions = below[3:] and not all(any(map(INTEGER.fullmatch, cells)) for cells in columns)
    if width > 3 or fractions or any(all(map(is_word, cells)) for cells in columns):
        return True  # 0,1 above ann,x    0,1,2 above 3,4,0.5 and more such rows
    # Very many edge lists start with 0,1. Only a vertex 0 that fits no numbering speaks against it.
    apart = any(len(set(cells)) > 1 and min(cells.sizes) > 99 for cells in columns)  # 101,7
    from_one = len(below) > 12 and any(map(str.__eq__, *columns[:2]))  # Each side counts from 1.
    return (apart or from_one) and not any("0" in side for side in tally())
