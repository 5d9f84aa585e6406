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
_MOST_POTENTIALS, _LARGEST_VALUE = 16, 10**9


def checked_hint(hint: object) -> Hint:
    """The hint with exact values, or an error."""
    if not isinstance(hint, Mapping):
        raise SelectorError("a hint is a dict such as {'others': [{state: value}]}")
    for name, potentials in hint.items():
        if not _NAME.fullmatch(str(name)):
            raise SelectorError(f"the hint has {name!r}; use others, skipped, or run 1 to run 4")
        is_list = isinstance(potentials, list | tuple) and len(potentials) <= _MOST_POTENTIALS
        if not (is_list and all(isinstance(potential, Mapping) for potential in potentials)):
            raise SelectorError(
                f"the hint's {name!r} must list at most {_MOST_POTENTIALS} dicts {{state: value}}"
            )
    return {
        name: [{state: _value(value) for state, value in f.items()} for f in potentials]
        for name, potentials in hint.items()
    }


def _value(given: object) -> Fraction:
    if not 0 <= (value := exact(given, "a value of the hint")) <= _LARGEST_VALUE:
        raise SelectorError(f"a value of the hint must be from 0 to {_LARGEST_VALUE:,}")
    return value
