"""Limits on work, counted in steps so that a refusal does not depend on the machine."""

from collections.abc import Callable
from typing import TypeAlias

from zadim_exact._errors import LimitError
from zadim_exact._rationals import whole

# A few seconds, and well under a gigabyte.
DEFAULT_WORK = 20_000_000

# Called with the units done so far and their total.
Progress: TypeAlias = Callable[[int, int], None]


def no_progress(done: int, total: int) -> None:
    """Report to nobody."""


def steps(operations: int, bits: int) -> int:
    """The work of some operations on numbers of this length, as the checker counts it."""
    return operations * (1 + bits // 1000) ** 2


class Budget:
    """The steps that one call may take: `max_work` if the caller gave it, else `default`."""

    def __init__(self, max_work: int | None, default: int) -> None:
        self.limit = default if max_work is None else whole(max_work, "--max-work", least=1)
        self._spent = 0

    def spend(self, steps: int) -> bool:
        """Count `steps`, and tell whether the total is still within the limit."""
        self._spent += steps
        return self._spent <= self.limit

    def refusal(self, reason: str, way_out: str = "") -> LimitError:
        """The error for work that did not fit."""
        spent = f"{self._spent:,}" if self._spent < 10**18 else "10^18"
        return LimitError(
            f"{reason}: the work comes to {spent} steps or more, past the limit of "
            f"{self.limit:,}. --max-work N lifts the limit{way_out and '; or ' + way_out}"
        )

    def require(self, steps: int, reason: str, way_out: str = "") -> None:
        """Count `steps`, or refuse."""
        if not self.spend(steps):
            raise self.refusal(reason, way_out)
