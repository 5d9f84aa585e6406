"""The labels of a matrix's rows or columns, which are made only when they are asked for."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

_Label = TypeVar("_Label", bound=Hashable)

# Up to this many labels, a tuple costs nothing to speak of.
_FEW = 100_000


class Numbered(Sequence[_Label]):
    """The labels `kind(number)`. It compares and hashes as the tuple of them does.

    >>> Numbered(range(1, 4), str) == ("1", "2", "3")
    True
    """

    def __init__(self, numbers: range | NDArray[np.int64], kind: Callable[[int], _Label]) -> None:
        self._numbers, self.kind = numbers, kind

    @property
    def numbers(self) -> NDArray[np.int64]:
        """The numbers as an array."""
        held = self._numbers
        return np.arange(held.start, held.stop, held.step) if isinstance(held, range) else held

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return tuple(Numbered(self._numbers[at], self.kind))
        return self.kind(int(self._numbers[at]))

    def __iter__(self) -> Iterator[_Label]:
        return map(self.kind, map(int, self._numbers))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | Numbered) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"<{len(self)} numbered labels>"


def numbered(numbers: range, kind: Callable[[int], _Label]) -> Sequence[_Label]:
    """The labels `kind(number)`, as a tuple if they are few."""
    return tuple(map(kind, numbers)) if len(numbers) <= _FEW else Numbered(numbers, kind)


def pick(labels: Sequence[_Label], positions: NDArray[np.int64]) -> Sequence[_Label]:
    """The labels at these positions."""
    if isinstance(labels, Numbered):
        return Numbered(labels.numbers[positions], labels.kind)
    return tuple(map(labels.__getitem__, positions.tolist()))
