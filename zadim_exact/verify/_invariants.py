"""Lemmas 1 to 8: the invariants of the primal-dual schemes."""

from collections.abc import Callable, Collection
from typing import Any

from zadim_exact._bounds import OCS
from zadim_exact._matching.schemes import GreedyScheme, InfiniteLpScheme, PerfectScheme, Scheme
from zadim_exact._selection.independent import independent
from zadim_exact._selection.ocs import ocs
from zadim_exact._selection.protocol import Selector
from zadim_exact.verify._arithmetic import failed_arithmetic
from zadim_exact.verify._survey import survey
from zadim_exact.verify._verdict import Options, Verdict

EVERY_INVARIANT = ("x", "alpha", "objectives", "feasible", "duality")
PERFECTLY = "with perfect correlation, a thought experiment"


def broken_on_graphs(
    rule: Selector | None, scheme: Scheme, invariants: Collection[str], options: Options
) -> dict[str, Any] | None:
    """The smallest graph on which one of the invariants fails."""
    failures = survey(rule, scheme, options).failures
    if found := min((failures[name] for name in invariants if name in failures), default=None):
        return found[0].counterexample(f"in the scheme of {scheme.name}, {found[1]}", rule)
    return None


def broken(
    rule: Selector | None, scheme: Scheme, invariants: Collection[str], options: Options
) -> dict[str, Any] | None:
    """Such a graph, or else a step of the argument for all k that fails."""
    texts = [text for name, text in failed_arithmetic(scheme).items() if name in invariants]
    return broken_on_graphs(rule, scheme, invariants, options) or (
        {"reason": f"in the scheme of {scheme.name}, this fails: {texts[0]}"} if texts else None
    )


def scope(rule: Selector | None, scheme: Scheme, options: Options) -> str:
    return (
        f"after every arrival of {survey(rule, scheme, options).scope}; "
        "and the arithmetic of each kind of round for all k"
    )


def _lemma(
    name: str, rule: Selector | None, invariant: str, says: str
) -> Callable[[Options], Verdict]:
    def check(options: Options) -> Verdict:
        scheme = GreedyScheme() if rule else PerfectScheme()
        found = broken(rule, scheme, [invariant], options)
        statement = f"{'with independent coins' if rule else PERFECTLY}, {says}"
        return Verdict(
            name, not found, "exhaustive", statement, scope(rule, scheme, options), found
        )

    return check


lemma_greedy_x = _lemma("lemma-greedy-x", independent, "x", "x_i = 1 - 2^-k_i")
lemma_greedy_alpha = _lemma("lemma-greedy-alpha", independent, "alpha", "alpha_i = (1 - 2^-k_i)/2")
lemma_greedy_objectives = _lemma("lemma-greedy-objectives", independent, "objectives", "A = P = D")
lemma_greedy_feasible = _lemma(
    "lemma-greedy-feasible", independent, "feasible", "alpha_i + beta_j >= 1/2 on every edge"
)
lemma_perfect_alpha = _lemma(
    "lemma-perfect-alpha", None, "alpha", "alpha_i is 0, 2/9 or 5/9 as x_i is 0, 1/2 or 1"
)
lemma_perfect_objectives = _lemma("lemma-perfect-objectives", None, "objectives", "A = P = D")
lemma_perfect_feasible = _lemma(
    "lemma-perfect-feasible", None, "feasible", "alpha_i + beta_j >= 5/9 on every edge"
)


def lemma_primal_dual(options: Options) -> Verdict:
    """Lemma 1, premises and conclusion, in each of the three schemes."""
    schemes = [(independent, GreedyScheme()), (None, PerfectScheme()), (ocs, InfiniteLpScheme(OCS))]
    chain = ("objectives", "feasible", "duality")
    failures = [broken_on_graphs(rule, scheme, chain, options) for rule, scheme in schemes]
    return Verdict(
        "lemma-primal-dual",
        not any(failures),
        "exhaustive",
        "the duals divided by Gamma are feasible, and A >= P >= D >= Gamma OPT",
        f"the three schemes, with OPT certified, on {survey(*schemes[0], options).scope}",
        next(filter(None, failures), None),
        [
            {"scheme": scheme.name, "Gamma": scheme.ratio, "holds": not failure}
            for (_, scheme), failure in zip(schemes, failures, strict=True)
        ],
    )
