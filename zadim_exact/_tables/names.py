"""The usual names of columns. docs/reference/files.md prints these lists."""

import re
from collections.abc import Sequence

# Two columns with such names are the ends, wherever they stand.
PAIRS = (
    "source/src/origin target/tgt/dst/dest/destination",
    "online offline",
    "head tail",
    "row col/column",
    "user item",
    "worker job/task",
    "arrival neighbor/neighbour",
    "node1/vertex1/nodeA node2/vertex2/nodeB",
    "start_id/start_node end_id/end_node",
)
# So are these, but after two other columns they may as well describe the edge.
RANGES = ("from to", "first second", "left right", "u v")
# These only show that a row is a header. Released versions know each, so none can go.
SIDES = (
    "activity advertiser applicant bidder buyer candidate category character client company course "
    "customer department dept disease donor driver drug employee gene group guest id item job "
    "keyword location member mentee mentor name participant passenger patient people person player "
    "pollinator product project protein pupil query recipient resident resource respondent "
    "reviewer rider role seller shift skill slot species student subject supplier task team title "
    "topic user volunteer worker aluno alumno aufgabe cliente curso élève estudiante étudiant "
    "kunde kurs mitarbeiter naam nom nombre nome persona personne producto produit produkt projekt "
    "projet proyecto schüler tâche tarea usuario имя студент 姓名 学生 用户"
)
# These hold no labels.
TIMES = "date datetime index round step time timestamp year"
AMOUNTS = (
    "amount bid capacity cost count distance fare hours price profit quantity rank rating score "
    "value weight"
)
# These hold no weights, and perhaps no labels.
KEYS = "edge id kind no nr row t type"
PERIODS = "day week month quarter"

MAX_NAMES = 40  # The rules look at no more columns.

_NOUNS = "node|vertex|element|candidate|item|option|choice|neighbou?r|label|name|title|id"
_COMPOUND = re.compile(f"(?:node|vertex)?(.+?)(?:{_NOUNS}){{0,2}}")


def plain_name(cell: str) -> str:
    """A column name without case, blanks and punctuation.

    >>> plain_name("From_Node ID")
    'fromnodeid'
    """
    return re.sub(r"[\W_]", "", cell.casefold())


def is_among(cell: str, *lists: str) -> bool:
    """Whether a name is in one of the lists, perhaps with a noun such as node or id added.

    >>> is_among("From_Node ID", *RANGES), is_among("job 7", SIDES)
    (True, False)
    """
    name, words = plain_name(cell), re.split("[ /]", " ".join(lists).replace("_", "").lower())
    stem = _COMPOUND.fullmatch(name)
    return name in words or bool(stem and stem[1] in words)


def ends_with(cell: str, names: str) -> bool:
    """Whether the last word of a name is in the list, perhaps in the plural.

    >>> ends_with("Unit costs", AMOUNTS), ends_with("labId", SIDES), ends_with("account", AMOUNTS)
    (True, True, False)
    """
    word = re.split(r"[\s_.-]|(?<=[a-z])(?=[A-Z])", cell)[-1].lower()
    return is_among(word, names) or is_among(word.removesuffix("s"), names)


def is_usual(cell: str) -> bool:
    """Whether a cell is a usual name for a column of labels, and is unlike the labels u and node1.

    >>> is_usual("Students"), is_usual("lab_id"), is_usual("Sales")
    (True, True, False)
    """
    half = is_among(cell, *PAIRS, *RANGES) and re.search(r"[^\W\d]\D*[^\W\dAB]\W*$", cell)
    return bool(half) or ends_with(cell, SIDES)


def is_listed(cell: str) -> bool:
    """Whether a name is one word from any of the lists."""
    lists = (*PAIRS, *RANGES, SIDES, TIMES, AMOUNTS, KEYS, PERIODS)
    return is_among(cell, *lists) and cell[-1].isalnum()


def is_counter(cell: str) -> bool:
    """Whether a name is that of a time or an index. pandas gives none, and # has no letter."""
    return plain_name(cell) in ("", "unnamed0") or is_among(cell, TIMES)


def are_pair(names: Sequence[str], pairs: Sequence[str] = PAIRS) -> bool:
    """Whether these are two names such as source and target, in either order."""
    orders = (names, names[::-1]) if len(names) == 2 else ()
    return any(all(map(is_among, order, pair.split())) for pair in pairs for order in orders)


def named_ends(cells: Sequence[str]) -> list[int]:
    """The positions of the names that are half of a pair."""
    return [at for at, cell in enumerate(cells[:MAX_NAMES]) if is_among(cell, *PAIRS, *RANGES)]


def names_the_ends(cells: Sequence[str]) -> bool:
    """Whether two different cells are usual names and halves of a pair.

    >>> names_the_ends(["Source", "Target", "Weight"]), names_the_ends(["u", "v"])
    (True, False)
    """
    return len({plain_name(cells[at]) for at in named_ends(cells) if is_usual(cells[at])}) > 1


def are_twins(pair: Sequence[str], labels: Sequence[str] = ()) -> bool:
    """Whether two names are like u,v or team1,team2 or Team A,Team B, and the labels are not."""
    names = " ".join(map(plain_name, pair))
    if names in ("u v", "i j"):
        return not labels or any(len(label) > 1 for label in labels)
    twins = re.fullmatch(r"(\D{3,}|[vn])(?:1 \1[2]|a \1b|u \1v)", names)
    if not twins or any(re.fullmatch(rf"{twins[1]}(\d+|.)", plain_name(x)) for x in labels):
        return False
    ending = r"\d$" if names.endswith("2") else r"[\W_a-z][A-Z]$|[\W_][a-z]$"
    usual = is_usual(twins[1]) or re.fullmatch(_NOUNS, twins[1])
    return bool(usual) or not any(re.search(ending, label) for label in labels)
