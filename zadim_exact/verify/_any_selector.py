"""Theorem 3 for any other selector than the paper's: a graph refutes it, or a proof shows it."""

from fractions import Fraction

from zadim_exact._errors import LimitError
from zadim_exact._rationals import with_decimal
from zadim_exact._selection.protocol import Selector
from zadim_exact._selection.semi import capped_semi, semi
from zadim_exact.verify._survey import survey
from zadim_exact.verify._verdict import Options, Verdict


def theorem_main_by_proof(rule: Selector, ratio: Fraction, options: Options) -> Verdict:
    """No run of graphs, however long, makes this claim hold."""
    found = survey(rule, None, options)
    failure = found.graph_below(ratio, rule)
    scope = f"the ratio on {found.scope}"
    notes: list[str] = []
    if not failure:
        proved, notes = _proved_ratio(rule, ratio, options)
        scope = f"every graph, by a proof of the ratio {with_decimal(proved)}; and {scope}"
    verdict = Verdict(
        id="theorem-main",
        holds=not failure,
        evidence="exhaustive" if failure else "certified",
        statement=f"with {rule.name}, two-choice greedy has ratio at least {with_decimal(ratio)}",
        scope=scope,
        counterexample=failure,
        rows=found.family_rows("ocs-tight"),
        notes=notes,
    )
    return verdict if options.kmax is None else verdict._without(["kmax"])


def _proved_ratio(rule: Selector, ratio: Fraction, options: Options) -> tuple[Fraction, list[str]]:
    """A ratio of at least `ratio` that the checker has accepted, and notes on it; or a refusal."""
    from zadim_exact._proving.prover import Prover

    undecided, notes = f"no graph was below {with_decimal(ratio)}, which decides nothing", []
    if rule is semi:
        rule = capped_semi(4)
        notes.append(
            f"The proof is that of {rule.name}. Greedy offers only elements of equal count, "
            "so a cap on the count changes no pick."
        )
    try:
        prover = Prover(rule, max_work=options.max_work, progress=options.progress)
    except LimitError as error:
        raise LimitError(f"{undecided}, and {error}") from None
    prover.run()
    _, statement = prover.certificate()
    if prover.first.ratio < ratio:
        raise LimitError(
            f"{undecided}, and the proof found reaches only {with_decimal(prover.first.ratio)}; "
            "`zadim prove --effort N` searches longer"
        )
    return prover.first.ratio, [*notes, f"The checker's statement: {statement}"]
