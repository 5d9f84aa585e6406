"""What the name of a column says about it. The patterns in lower case are for a `plain_name`."""

import re
from collections.abc import Sequence

_THING = "node|vertex|element|candidate|item|option|choice|neighbou?r|label|name|id"
_END = re.compile(
    "(source|target|src|dst|tgt|dest|destination|origin|from|to|online|offline|first|second"
    "|left|right|head|tail|row|col|column|user|item|arrival|neighbou?r|worker|job|task"
    "|start(?=id|node)|end(?=id|node))"
    f"(?:{_THING}){{0,2}}|(?:node|vertex)(from|to)"
)
_NUMBERED = re.compile(f"({_THING}|column|col|v|n)(?:[0-9]+|a|b|u|v)")
_STEM = re.compile("([a-z]{3,})(?:[12ab])")

# These say which two columns are the ends, wherever they stand.
PARTNERS = re.compile(
    "(source|src|origin) (target|tgt|dst|dest|destination)|online offline|head tail|row col(umn)?"
    "|user item|worker (job|task)|(node|vertex)[1a] (node|vertex)[2b]|u v|start end"
)
# These may also bound a period or a range that describes an edge.
WEAK_PARTNERS = re.compile("from to|first second|left right")
# Columns that count or describe the rows, and those that may. pandas leaves its index unnamed.
NO_LABELS = re.compile(
    "|unnamed0|index|round|step|time|timestamp|date|datetime|weight|count|rating"
)
ABOUT_ROWS = re.compile("id|edge|edgeid|no|nr|t|type|kind")
QUANTITY = re.compile(
    r"w|n|\w*(?:weight|count|rating|score|value|cost|price|fare|amount|distance|duration|hours"
    "|rank|total|capacity|quantity|frequency|strength|profit|bid|flag|sign|time|timestamp|date|year)s?"
)
KEY = re.compile(r".+(?:[\W_](?i:id|name)|[a-z](?:I[dD]|Name))")  # rider_id, RiderName
GIVEN_NAME = re.compile(
    "(?i:alice|bob|carol|dave|eve|ann[ae]?|mary|john|jane|josé|zo[eë]|peter|walter|oliver|esther"
    r"|alexander|christopher|jennifer|heather|victor|vincent|christi(?:an|ne)|caroline|julian)\b"
)

# Words of a title, words for a whole side of a graph, and words that may also name one vertex.
TITLE = re.compile(
    r"\b(?:my|our|example|sample|test|toy|demo|data|dataset|graph|network|edge|edgelist|pair|list"
    "|table|result|report|export|input|instance|bipartite|matching|assignment|preference|schedule"
    r"|rota|roster|plan|survey|figure|version|run|week|link|connection|friendship)s?\b",
    re.IGNORECASE,
)
_SIDE = re.compile(
    "(?:person|people|student|pupil|applicant|candidate|employee|worker|user|customer|client|buyer"
    "|seller|rider|passenger|patient|donor|recipient|reviewer|advertiser|bidder|member|player"
    "|mentor|mentee|volunteer|resident|guest|supplier|participant|respondent|character|species"
    "|pollinator|gene|protein|disease|drug|name|id|job|task|item|project|course|subject|topic|skill"
    "|role|product|title|keyword|query|slot|shift|team|group|company|department|dept|category"
    "|resource|location|activity|nom|nombre|nome|naam|personne|persona|mitarbeiter|kunde|cliente"
    "|schüler|élève|étudiant|alumno|estudiante|aluno|usuario|aufgabe|tâche|tarea|projekt|projet"
    "|proyecto|kurs|curso|produkt|produit|producto|姓名|学生|用户|имя|студент)s?"
)
_NOUN = re.compile(
    r"(?:\w{3,}(?:er|or|ist|ant|ent|ian|ee|tion|ity|ine)|who|whom|what|where|node|vertex|code|nurse"
    "|coach|agent|pilot|chef|judge|friend|child|kid|man|men|woman|women|boy|girl|hero|host|parasite"
    "|prey|animal|pet|bird|bee|insect|plant|tree|fruit|food|dish|drink|recipe|school|college|class"
    "|club|hospital|clinic|ward|firm|office|shop|store|warehouse|factory|house|room|seat|site|city"
    "|town|country|region|place|venue|airport|route|flight|car|bus|truck|vehicle|taxi|movie|film"
    "|book|comic|song|album|band|game|sport|hobby|journal|article|page|word|tag|ad|device|tool|part"
    "|request|service|package|language|colour|day|event|gift|target|source|symptom|lab|genre)s?"
)


def plain_name(cell: str) -> str:
    """A column name without case, blanks and punctuation.

    >>> plain_name("From_Node ID")
    'fromnodeid'
    """
    return re.sub(r"[\W_]", "", cell.casefold())


def generality(cell: str) -> int:
    """2 if a cell ends with a word for a whole side, 1 if with another common noun, or else 0.

    >>> generality("lab_name"), generality("Birds"), generality("Lender"), generality("job 7")
    (2, 1, 1, 0)
    """
    word = re.split(r"[\s_.]|(?<=[a-z])(?=[A-Z])", cell.rstrip(":"))[-1].casefold()
    return 2 if _SIDE.fullmatch(word) else int(bool(_NOUN.fullmatch(word) or TITLE.fullmatch(word)))


def end_name(cell: str) -> str:
    """What a name says about being an end of an edge.

    >>> end_name("Source ID"), end_name("node1"), end_name("fare")
    ('source', 'node1', '')
    """
    name = plain_name(cell)
    if found := _END.fullmatch(name):
        return found[1] or found[2]
    return name if re.fullmatch("u|v|(node|vertex)[12ab]", name) else ""


def are_partners(names: Sequence[str], kind: re.Pattern[str] = PARTNERS) -> bool:
    """Whether these are two names such as source and target, in either order."""
    ends = list(map(end_name, names))
    return any(kind.fullmatch(" ".join(order)) for order in (ends, ends[::-1]))


def names_the_ends(cells: Sequence[str]) -> bool:
    """Whether two cells are usual names for the two ends of an edge.

    >>> names_the_ends(["Source", "Target", "Weight"]), names_the_ends(["a", "b"])
    (True, False)
    """
    return len({name for name in map(plain_name, cells[:40]) if _END.fullmatch(name)}) > 1


def paired_names(pair: Sequence[str], labels: Sequence[str]) -> bool:
    """Whether two names are like u,v or node1,node2 or rider_id,car_id, and the labels are not."""
    names = list(map(plain_name, pair))
    if names in (["u", "v"], ["i", "j"]):
        return any(len(label) > 1 for label in labels) and set(pair).isdisjoint(labels)
    if all(map(KEY.fullmatch, pair)) and not any(map(KEY.fullmatch, labels)):
        return True
    # Any word will do as the stem, as in team1 and team2, if no label below ends like that.
    ending = r"[0-9]$" if pair[0][-1:].isdigit() else r"[\W_a-z][A-Z]$|[\W_][a-z]$"
    plain = not any(re.search(ending, label) for label in labels)
    one, other = (_NUMBERED.fullmatch(name) or (plain and _STEM.fullmatch(name)) for name in names)
    if not (one and other and one[1] == other[1]):
        return False
    endings = one[0].removeprefix(one[1]) + other[0].removeprefix(other[1])
    stems = {found[1] for label in labels if (found := _NUMBERED.fullmatch(plain_name(label)))}
    alike = one[1] in stems or (stems and len(one[1]) == 1)  # node3, or v1 above n2
    return endings in ("12", "ab", "uv") and not alike
