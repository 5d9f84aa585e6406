"""Tables as Markdown, a database shell, R or NetworkX draw them, or as people align them."""

import re
from dataclasses import replace
from itertools import islice

from zadim_exact._tables.options import Options
from zadim_exact._tables.source import Source, is_filler

# |:--|--:|    ----+----    +----+----+    ---- ----
_RULE = r"[ |+:]*+-++(?:[ |+:,\t]++-++)++[ |+:]*+$"
_APART = rf"\A|^(?:[ \t]*|[#%`].*|{_RULE})\n"  # No row stands right above a header.
_TOP = re.compile(rf"(?:{_APART})(.*\w.*)\n(?=.*(?:\||---)){_RULE}", re.MULTILINE)
# (8 rows)    8 rows in set (0.00 sec)
_FOOT = re.compile(
    rf"(?:\n{_RULE})?(?:\s*\n(?:\(\d+ rows?(?: affected)?\)|\d+ rows? in set.*))?\Z", re.MULTILINE
)
_BORDERS = re.compile(r"^ *\|(.*)\| *$", re.MULTILINE)
_R_MARGINS = re.compile(r"^ *(?:\[\d+,\](?= )|\[,1\](?: +\[,\d+\])+ *$)", re.MULTILINE)
_NETWORKX_WEIGHT = re.compile(r" \{'weight': ([^\s,{}]+)\}$", re.MULTILINE)
_GAP = re.compile(r"(?<=\S)  +(?=\S)")
_TWO_NAMES = re.compile(r"\s*(?:[^\W\d]{2,} )+[^\W\d]{2,}  +[^\W\d]")  # Ann Lee    Art
_NEAR = 2000


def undraw(source: Source, options: Options) -> tuple[Source, Options]:
    r"""The table without its drawing, on the same lines, and the options that the drawing implies.

    >>> source, options = undraw(Source("-", "|u|v|\n|-|-|\n|a|b|", []), Options())
    >>> source.text, options.sep, options.header
    ('u|v\n\na|b', '|', True)
    """
    if not options.sep and _R_MARGINS.search(source.text, 0, _NEAR):  # [,1] [,2] above [1,] 5 7
        return replace(source, text=_R_MARGINS.sub("", source.text)), options
    if options.weighted and _NETWORKX_WEIGHT.search(source.text, 0, _NEAR):  # a x {'weight': 2}
        return replace(source, text=_NETWORKX_WEIGHT.sub(r" \1", source.text)), options
    if not options.sep and _is_aligned(source):
        source.note(None, "gaps of two or more spaces are read as tabs; --sep space splits at all")
        source = replace(source, text=_GAP.sub("\t", source.text))
    top = _TOP.search(source.text, 0, _NEAR)
    if not top or top[1].lstrip().startswith(("#", "%")):
        return source, options
    above, header, body = source.text[: top.start(1)], top[1], source.text[top.end() :].rstrip()
    body = body[:-_NEAR] + _FOOT.sub("", body[-_NEAR:])
    if re.search(f"(?m)^{_RULE}", body):
        return source, options  # Where all rows have rules between them, none marks a header.
    if _BORDERS.match(header):
        header, body = _BORDERS.sub(r"\1", header), _BORDERS.sub(r"\1", body)
    above = re.sub(f"(?m)^{_RULE}", "", above)
    sep = options.sep or ("|" if "|" in header else None)
    implied = replace(options, sep=sep, header=options.header is not False)
    return replace(source, text=f"{above}{header}\n{body}"), implied


def _is_aligned(source: Source) -> bool:
    """Whether only wider gaps make a table of labels with spaces, as in Ann Lee    Night shift."""
    lines = [line for _, line in islice(source.lines(), 100) if not is_filler(line)]
    rows = [_GAP.split(line.strip()) for line in lines]
    if len(set(map(len, rows))) != 1 or re.search(r"[\t;|\"]|, {2}|,\S", "".join(lines)):
        return False
    spaced = any(re.search(r"[^\W\d]\.? \w", cell) for row in rows for cell in row[:2])
    # Where all blanks make a table too, as in ann x   5, only two names outweigh that.
    ragged = len({len(line.split()) for line in lines}) > 1
    return len(rows[0]) > 1 and spaced and (ragged or all(map(_TWO_NAMES.match, lines)))
