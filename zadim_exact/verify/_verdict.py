"""What a claim's check is given, and what it answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from zadim_exact._selection.protocol import Selector
from zadim_exact._work import Progress, no_progress

Evidence: TypeAlias = Literal["symbolic", "certified", "exhaustive", "sampled"]


@dataclass(frozen=True)
class Options:
    """The caller's choices, validated. `None` leaves a claim its own default."""

    k: int | None = None
    rounds: int | None = None
    size: int | None = None
    kmax: int | Literal["inf"] | None = None
    gamma: Fraction | None = None
    kappa: Fraction | None = None
    ratio: Fraction | None = None
    selector: Selector | None = None
    max_work: int | None = None
    progress: Progress = no_progress
    # Work that several claims of one run share, by a key of their choosing.
    shared: dict[object, Any] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Verdict:
    """The outcome of checking one claim.

    `statement` is what was tested, `evidence` how, and `scope` on what: a verdict holds for its
    scope and says nothing beyond it. A `counterexample` has `pairs` for `zadim prob` or `edges`
    for `zadim match` where a sequence or a graph refutes the claim, and always a `reason`.
    """

    id: str
    holds: bool
    evidence: Evidence
    statement: str
    scope: str
    counterexample: Mapping[str, Any] | None = None
    rows: Sequence[Mapping[str, Any]] = ()
    notes: Sequence[str] = ()
    # The flags that were given but do not apply to this claim.
    _unused: str = field(default="", repr=False)

    def _without(self, options: Sequence[str]) -> "Verdict":
        """The same verdict, saying that these options were given and played no part in it."""
        flags = ", ".join(f"--{name}" for name in options)
        notes = [*self.notes, f"This claim does not use {flags}."]
        unused = f"{self._unused}, {flags}" if self._unused else flags
        return replace(self, notes=notes, _unused=unused)
