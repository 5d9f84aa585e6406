"""States are values: all elements share the initial one, and identical ones are merged.

Python's `==` is too coarse to merge by. It takes 0, False and -0.0 for one value, and a selector
can tell them apart.
"""

import re
import struct
import sys
from collections.abc import Hashable
from dataclasses import is_dataclass
from enum import Enum
from fractions import Fraction
from functools import cached_property
from types import FunctionType, MemberDescriptorType

MAX_PARTS = 1000

# Two values of one of these exact types are equal only if nothing tells them apart.
_PLAIN = frozenset({str, int, bool, bytes, Fraction, type(None), object})
# Each of these is one object, whatever it holds.
_UNIQUE = (Enum, type, FunctionType)


def count_parts(state: object) -> int:
    """The size of a state. Raises `ValueError`, with the cause, if it cannot serve as one."""
    stack, parts = [state], 0
    while stack:
        part, parts = stack.pop(), parts + 1
        if parts + len(stack) > MAX_PARTS:  # Hashing nested tuples can take exponential time.
            raise ValueError(f"it has more than {MAX_PARTS:,} parts; remember less")
        if type(part) in _PLAIN or isinstance(part, _UNIQUE):
            continue
        name = type(part).__name__
        if type(part).__hash__ is None:
            raise ValueError(f"it is not hashable, as it holds a {name}; use tuples and frozensets")
        if type(part).__hash__ is object.__hash__:
            raise ValueError(
                f"it holds a {name}, which is not compared by value; "
                "use a tuple or a frozen dataclass"
            )
        if isinstance(part, tuple | frozenset):
            stack += part
        stack += _attributes(part).values()
    return parts


def identity(state: object) -> Hashable:
    """A key that two states share only if they agree in type and value, part by part.

    >>> identity((0, "new")) == identity((False, "new")), identity(0.0) == identity(-0.0)
    (False, False)
    """
    key: list[object] = []
    stack = [state]
    while stack:
        part = stack.pop()
        key.append(type(part))
        if type(part) in _PLAIN or isinstance(part, _UNIQUE):
            key.append(part)
            continue
        if isinstance(part, tuple):
            key.append(len(part))
            stack += part
        elif isinstance(part, frozenset):
            key.append((len(part), frozenset(map(identity, part))))
        elif isinstance(part, float):
            key.append(struct.pack("d", part))
        elif _has_own_text(type(part)):
            # Only the text separates Decimal("1.0") from Decimal("1.00"), or 0j from -0j.
            key.append((part, repr(part)))
        else:
            key.append(part)
        attributes = _attributes(part)
        key.append(tuple(attributes))
        stack += attributes.values()
    return tuple(key)


def _attributes(part: object) -> dict[str, object]:
    """What an object holds, whether or not its `==` looks at it. Caches are left out."""
    kind = type(part)
    if kind in (tuple, frozenset, float):
        return {}
    names = {
        name
        for name in getattr(part, "__dict__", ())
        if not isinstance(getattr(kind, name, None), cached_property)
    }
    for base in kind.__mro__:
        if "__slots__" in vars(base):
            slots = [name for name, x in vars(base).items() if isinstance(x, MemberDescriptorType)]
            # Libraries fill private slots lazily, and show the value in their `repr`.
            lazy = _is_from_a_library(base) and _has_own_text(kind)
            names.update(name for name in slots if not (lazy and name.startswith("_")))
    return {name: getattr(part, name) for name in sorted(names) if hasattr(part, name)}


def _has_own_text(kind: type[object]) -> bool:
    return kind.__repr__ is not object.__repr__ and not is_dataclass(kind)


def _is_from_a_library(kind: type) -> bool:
    if kind.__module__.partition(".")[0] in sys.stdlib_module_names:
        return True
    file = str(getattr(sys.modules.get(kind.__module__), "__file__", None))
    return bool(re.search("(site|dist)-packages", file))
