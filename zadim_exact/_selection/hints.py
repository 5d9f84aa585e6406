"""Potentials that a selector offers for its own proof. No result rests on them."""

import re
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from zadim_exact._errors import SelectorError
from zadim_exact._rationals import exact

# For "others", "skipped", "run 1", "run 2" and so on: functions, each as its values by state.
Hint: TypeAlias = Mapping[str, Sequence[Mapping[Hashable, Fraction]]]

_NAME = re.compile("others|skipped|run [1-4]")
# A list is of no use without this one.
_NEEDS = {"skipped": "run 1", "run 2": "run 1", "run 3": "run 2", "run 4": "run 3"}


def checked_hint(hint: object) -> Hint:
    """The hint with exact values, or an error."""
    if not isinstance(hint, Mapping):
        raise SelectorError("a hint is a dict such as {'others': [{state: value}]}")
    for name, potentials in hint.items():
        if not _NAME.fullmatch(str(name)):
            raise SelectorError(f"the hint has {name!r}; use others, skipped, or run 1 to run 4")
        if _NEEDS.get(name, name) not in hint:
            raise SelectorError(f"the hint has {name!r}, so it needs {_NEEDS[name]!r} too")
        is_list = isinstance(potentials, list | tuple)
        if not (is_list and all(isinstance(potential, Mapping) for potential in potentials)):
            raise SelectorError(f"the hint's {name!r} must be a list of dicts {{state: value}}")
    return {
        name: [{state: _value(value) for state, value in f.items()} for f in potentials]
        for name, potentials in hint.items()
    }


def _value(given: object) -> Fraction:
    if (value := exact(given, "a value of the hint")) < 0:
        raise SelectorError("a value of the hint is negative, and a potential never is")
    return value
