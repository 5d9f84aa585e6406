"""`prove`: a selector's guarantees on all sequences, and the answer to a question about them."""

from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from zadim_exact._errors import InputError, LimitError
from zadim_exact._proving.prover import DEFAULT_EFFORT, DEFAULT_K, Prover
from zadim_exact._proving.result import Proof, result_of
from zadim_exact._rationals import Exact, exact, short_text, with_decimal
from zadim_exact._search.witnesses import Loss
from zadim_exact._selection.loading import load_selector
from zadim_exact._selection.protocol import Selector
from zadim_exact._work import Progress, no_progress


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during the search. `proof` is the best that had been found."""

    def __init__(self, proof: Proof) -> None:
        super().__init__()
        self.proof = proof


class _Answer(NamedTuple):
    holds: bool | None
    words: str
    counterexample: dict[str, Any] | None = None


def prove(
    selector: Selector | str = "ocs",
    *,
    k: int = DEFAULT_K,
    ocs: Exact | None = None,
    ratio: Exact | None = None,
    effort: int = DEFAULT_EFFORT,
    seed: int = 0,
    max_work: int | None = None,
    progress: Progress = no_progress,
) -> Proof:
    """Prove bounds for a selector of at most 16 states, on every sequence of pairs.

    The result has a bound on losing the first 1, ..., `k` rounds, the ratio that follows, and the
    largest gamma for which the selector was shown to be a gamma-OCS. Beside each bound stands the
    worst sequence found. `ocs` and `ratio` ask whether those values hold. The search does work in
    proportion to `effort`, and the same `seed` gives the same result. On Ctrl-C, the
    `KeyboardInterrupt` carries the best result so far as its `proof`.

    >>> proof = prove("ocs")
    >>> proof.unselected[1].proved, proof.ocs.proved, proof.ocs.tight
    (Fraction(15, 64), Fraction(1, 16), True)
    """
    rule = load_selector(selector)
    asked_gamma, asked_ratio = _share(ocs, "--ocs"), _share(ratio, "--ratio")
    prover = Prover(rule, k=k, effort=effort, seed=seed, max_work=max_work, progress=progress)
    try:
        prover.run()
        proof, answers = result_of(prover, rule.name, k), []
        if asked_gamma is not None:
            answers.append(_is_ocs(proof, prover.witnesses.worst[None], asked_gamma))
        if asked_ratio is not None:
            answers.append(_has_ratio(proof, rule, asked_ratio, max_work, progress))
    except KeyboardInterrupt:
        raise Interrupted(result_of(prover, rule.name, k)) from None
    if not answers:
        return proof
    # Of two answers a refutation decides, and else an open one.
    deciding = min(answers, key=lambda answer: [False, None, True].index(answer.holds))
    words = "; ".join(answer.words for answer in answers)
    return replace(
        proof, holds=deciding.holds, answer=words, counterexample=deciding.counterexample
    )


def _share(value: Exact | None, flag: str) -> Fraction | None:
    if value is None:
        return None
    if not 0 <= (number := exact(value, flag)) <= 1:
        raise InputError(f"{flag} must lie between 0 and 1, not {short_text(number)}")
    return number


def _is_ocs(proof: Proof, loss: Loss, gamma: Fraction) -> _Answer:
    claim = f"gamma = {with_decimal(gamma)}"
    if proof.ocs.proved is not None and gamma <= proof.ocs.proved:
        return _Answer(True, f"{claim} is proved")
    if loss.unselected <= loss.allowed(gamma):
        return _Answer(None, f"{claim} is neither proved nor refuted")
    reason = (
        f"element 0 is picked in none of the rounds {list(loss.counted)} with chance "
        f"{short_text(loss.unselected)}, above {short_text(loss.allowed(gamma))}"
    )
    replay = {"pairs": loss.pairs, "element": 0, "only_rounds": list(loss.counted)}
    counterexample = {"reason": reason, **replay, "selector": proof.selector}
    return _Answer(False, f"{claim} is refuted: {reason}", counterexample)


def _has_ratio(
    proof: Proof, rule: Selector, ratio: Fraction, max_work: int | None, progress: Progress
) -> _Answer:
    """Only a graph refutes a ratio: a bad sequence need not be one that greedy plays."""
    claim = f"the ratio {with_decimal(ratio)}"
    if ratio <= (proof.ratio or 0):
        return _Answer(True, f"{claim} is proved")
    from zadim_exact.verify._survey import survey
    from zadim_exact.verify._verdict import Options

    try:
        graphs = survey(rule, None, Options(size=3, max_work=max_work, progress=progress))
        counterexample = graphs.graph_below(ratio, rule)
    except LimitError as error:  # What has been proved still stands.
        return _Answer(None, f"{claim} is not proved, and the search for a graph stopped ({error})")
    if counterexample:
        return _Answer(False, f"{claim} is refuted: {counterexample['reason']}", counterexample)
    return _Answer(None, f"{claim} is neither proved nor refuted")
