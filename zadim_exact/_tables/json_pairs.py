"""Pairs of labels given as JSON."""

import json
import re
from typing import Any

from zadim_exact._errors import LimitError
from zadim_exact._tables.labels import note_lookalikes
from zadim_exact._tables.source import Source, shown

# A parsed document takes some twenty times the memory of its text.
MAX_CHARACTERS = 50_000_000

_PREAMBLE = re.compile(r"(?:\s*+(?:[#%]|//|```).*+\n)*+")
_OPENING = re.compile(r"\s*+[\[{]")
_SURELY_JSON = re.compile(r'\s*+(?:\[\s*+(?:[\[\]{"]|\Z)|\{\s*+(?:["}]|\Z))')
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
_COMMANDS = {"pairs": "prob", "edges": "match"}


class _Integer(str):
    """The digits of a JSON integer, which `int` would refuse if there are many."""


def read_json(source: Source, key: str) -> list[tuple[str, str]] | None:
    """The list of pairs, bare or under `key`, or None if the file is not JSON."""
    start = preamble.end() if (preamble := _PREAMBLE.match(source.text)) else 0
    if not _OPENING.match(source.text, start):
        return None
    surely = _SURELY_JSON.match(source.text, start) or source.name.lower().endswith(".json")
    if len(source.text) > MAX_CHARACTERS:
        if not surely:
            return None
        raise LimitError(
            f"{source.name}: larger than the limit of {MAX_CHARACTERS:,} characters for JSON; "
            "write one pair of labels a line instead"
        )

    def unique(items: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(items)) < len(items):
            raise source.error(None, "a JSON object has the same key twice; keep one of them")
        return members

    # Comments above the document and a code fence around it go, and line numbers stay.
    text = "\n" * source.text.count("\n", 0, start) + source.text[start:].rstrip()
    text = text.removesuffix("```")
    try:
        document = json.loads(text, parse_int=_Integer, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        if not surely:
            return None  # A label may start with a bracket.
        raise source.error(
            error.lineno,
            f"not valid JSON at column {error.colno} ({error.msg}); write one list such as "
            '[["a", "b"], ["a", "c"]]',
        ) from None
    except RecursionError:
        raise source.error(None, "the JSON is nested too deeply; write a list of pairs") from None
    pairs = _labels(source, _find_list(source, document, key), key)
    for sides in [(0,), (1,)] if key == "edges" else [(0, 1)]:
        note_lookalikes(source, dict.fromkeys(pair[side] for pair in pairs for side in sides))
    return pairs


def _find_list(source: Source, document: Any, key: str) -> list[Any]:
    holders = [document]
    if isinstance(document, dict) and key not in document:
        claims = document.get("claims")
        claims = claims if isinstance(claims, list) else [document]
        holders += [claim.get("counterexample") for claim in claims if isinstance(claim, dict)]
    objects = [holder for holder in holders if isinstance(holder, dict)]
    found = [holder[key] for holder in objects if key in holder] if objects else [document]
    if len(found) > 1:
        raise source.error(
            None,
            f'holds {len(found)} counterexamples with "{key}"; verify one claim, or save one '
            "counterexample in a file of its own",
        )
    if found and isinstance(found[0], list):
        return found[0]
    for other, command in _COMMANDS.items():
        if other != key and any(isinstance(holder.get(other), list) for holder in objects):
            raise source.error(None, f'holds "{other}", not "{key}"; give it to zadim {command}')
    raise source.error(
        None, f'holds no list of {key}; write [["a", "b"], ...] or {{"{key}": [["a", "b"], ...]}}'
    )


def _labels(source: Source, items: list[Any], key: str) -> list[tuple[str, str]]:
    pairs = []
    # The two sides of a graph have separate names, and the two ends of a pair do not.
    kinds: list[dict[str, type]] = [{}, {}] if key == "edges" else [{}] * 2
    for number, item in enumerate(items, 1):
        if not (isinstance(item, list) and len(item) == 2):
            raise source.error(
                None, f'item {number} is not a list of two labels; write it like ["a", "b"]'
            )
        for label, seen in zip(item, kinds, strict=True):
            if not isinstance(label, str) or not label or _UNPRINTABLE.search(label):
                raise source.error(
                    None,
                    f"item {number} holds something that is no label; use integers, or strings "
                    "of one or more printable characters",
                )
            if seen.setdefault(label, type(label)) is not type(label):
                raise source.error(
                    None,
                    f"item {number}: {shown(label)} occurs both as an integer and as a string, "
                    "which may be one label or two; write them alike, or rename one",
                )
        pairs.append((str(item[0]), str(item[1])))
    return pairs
