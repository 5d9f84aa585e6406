"""Theorem 3 for a selector that has no duals, judged by its ratios alone."""

from fractions import Fraction

from zadim_exact._errors import LimitError
from zadim_exact._rationals import with_decimal
from zadim_exact._selection.protocol import Selector
from zadim_exact.verify._survey import DEPTHS, Survey, survey
from zadim_exact.verify._verdict import Options, Verdict


def theorem_main_without_duals(rule: Selector, ratio: Fraction, options: Options) -> Verdict:
    """The ratio on the small graphs and the hard families, and on no others."""
    found = survey(rule, None, options)
    failure = found.graph_below(ratio, rule)
    if not failure:
        _require_settled(found, ratio)
    verdict = Verdict(
        id="theorem-main",
        holds=not failure,
        evidence="exhaustive",
        statement=f"with {rule.name}, two-choice greedy has ratio at least {with_decimal(ratio)} "
        "on the graphs in this scope",
        scope=f"the ratio alone, on {found.scope}",
        counterexample=failure,
        rows=found.family_rows("ocs-tight"),
        notes=["No duals were checked for this selector: larger graphs may be worse."],
    )
    return verdict if options.kmax is None else verdict._without(["kmax"])


def _require_settled(found: Survey, ratio: Fraction) -> None:
    """Refuse to say "holds" while ocs-tight is still heading below `ratio`.

    With fair coins, what remains of its fall is half of its latest step.
    """
    ratios = list(found.by_depth("ocs-tight").values())
    if len(ratios) < 2 or ratios[-1] - (ratios[-2] - ratios[-1]) / 2 < ratio:
        deeper = len(ratios) < DEPTHS["ocs-tight"]
        raise LimitError(
            f"no graph was below {with_decimal(ratio)}, but ocs-tight, computed to depth "
            f"{len(ratios)}, is still falling towards it, so the run decides nothing; "
            + ("--max-work N goes deeper" if deeper else "try `zadim instance` and `zadim match`")
        )
