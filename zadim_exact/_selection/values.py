"""States are values: equal ones are merged, and all elements share the initial one."""

from enum import Enum
from types import FunctionType

MAX_PARTS = 1000
_ATOMS = (str, int, bytes, float, type(None), Enum, type, FunctionType)


def count_parts(state: object) -> int:
    """The size of a state. Raises `ValueError`, with the cause, if it cannot serve as one."""
    stack, parts = [state], 0
    while stack:
        part, parts = stack.pop(), parts + 1
        if parts + len(stack) > MAX_PARTS:  # Hashing nested tuples can take exponential time.
            raise ValueError(f"it has more than {MAX_PARTS:,} parts; remember less")
        if isinstance(part, tuple | frozenset):
            stack += part
        elif not isinstance(part, _ATOMS) and type(part) is not object:
            name = type(part).__name__
            if type(part).__hash__ is None:
                raise ValueError(
                    f"it is not hashable, as it holds a {name}; use tuples and frozensets"
                )
            if type(part).__hash__ is object.__hash__:
                raise ValueError(
                    f"it holds a {name}, which is not compared by value; "
                    "use a tuple or a frozen dataclass"
                )
            stack += getattr(part, "__dict__", {}).values()
    return parts
