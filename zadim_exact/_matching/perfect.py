"""Perfect correlation, which stands in for a selector in the paper's thought experiment."""

from dataclasses import dataclass
from typing import TypeAlias

from zadim_exact._selection.loading import load_selector
from zadim_exact._selection.protocol import Selector


@dataclass(frozen=True)
class PerfectCorrelation:
    """An element that loses one round wins its next. No online rule does this, so none is run."""

    name: str = "perfect"


PERFECT_CORRELATION = PerfectCorrelation()

# What settles greedy's randomized rounds.
Rule: TypeAlias = Selector | PerfectCorrelation


def rule_or_perfect(selector: Rule | str) -> Rule:
    """`load_selector`, which here also takes `perfect`."""
    if isinstance(selector, PerfectCorrelation) or selector == PERFECT_CORRELATION.name:
        return PERFECT_CORRELATION
    return load_selector(selector)
