"""Lemmas 1 to 8: the invariants of the primal-dual schemes."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from zadim_exact._bounds import OCS
from zadim_exact._matching.perfect import PERFECT_CORRELATION, Rule
from zadim_exact._matching.schemes import GreedyScheme, InfiniteLpScheme, PerfectScheme, Scheme
from zadim_exact._selection.independent import independent
from zadim_exact._selection.ocs import ocs
from zadim_exact.verify._arithmetic import failed_arithmetic
from zadim_exact.verify._linear_pass import linear_pass
from zadim_exact.verify._survey import survey
from zadim_exact.verify._verdict import Options, Verdict

EVERY_INVARIANT = ("x", "alpha", "objectives", "feasible", "duality")


class Setting(NamedTuple):
    """What settles the randomized rounds, the duals that go with it, and how a claim names it."""

    rule: Rule
    scheme: Scheme
    words: str


COINS = Setting(independent, GreedyScheme(), "with independent coins")
PERFECT = Setting(
    PERFECT_CORRELATION, PerfectScheme(), "with perfect correlation, a thought experiment"
)
ALGORITHM_2 = Setting(ocs, InfiniteLpScheme(OCS), "with ocs")


def broken_on_graphs(
    setting: Setting, invariants: Collection[str], options: Options
) -> dict[str, Any] | None:
    """A graph on which the linear pass is wrong, or else the smallest that breaks an invariant."""
    rule, scheme, _ = setting
    failures = survey(rule, scheme, options).failures
    if disagreement := linear_pass(rule, options).disagreement:
        return disagreement
    if found := min((failures[name] for name in invariants if name in failures), default=None):
        return found.instance.counterexample(f"in the scheme of {scheme.name}, {found.text}", rule)
    return None


def broken(
    setting: Setting, invariants: Collection[str], options: Options
) -> dict[str, Any] | None:
    """Such a graph, or else a step of the argument for all k that fails."""
    steps = failed_arithmetic(setting.scheme)
    if graph := broken_on_graphs(setting, invariants, options):
        return graph
    for invariant, text in steps.items():
        if invariant in invariants:
            return {"reason": f"in the scheme of {setting.scheme.name}, this fails: {text}"}
    return None


def scope(setting: Setting, options: Options) -> str:
    """What `broken` covers."""
    return (
        f"after every arrival of {survey(setting.rule, setting.scheme, options).scope}; "
        f"the arithmetic of each kind of round for all k{linear_pass(setting.rule, options).scope}"
    )


def _lemma(
    name: str, setting: Setting, invariants: Collection[str], says: str
) -> Callable[[Options], Verdict]:
    def check(options: Options) -> Verdict:
        found = broken(setting, invariants, options)
        statement = f"{setting.words}, {says}"
        return Verdict(name, not found, "exhaustive", statement, scope(setting, options), found)

    return check


lemma_greedy_x = _lemma("lemma-greedy-x", COINS, ["x"], "x_i = 1 - 2^-k_i")
lemma_greedy_alpha = _lemma("lemma-greedy-alpha", COINS, ["alpha"], "alpha_i = (1 - 2^-k_i)/2")
lemma_greedy_objectives = _lemma("lemma-greedy-objectives", COINS, ["objectives"], "A = P = D")
lemma_greedy_feasible = _lemma(
    "lemma-greedy-feasible", COINS, ["feasible"], "alpha_i + beta_j >= 1/2 on every edge"
)
lemma_perfect_alpha = _lemma(
    "lemma-perfect-alpha", PERFECT, ["x", "alpha"], "alpha_i is 0, 2/9 or 5/9 as x_i is 0, 1/2 or 1"
)
lemma_perfect_objectives = _lemma("lemma-perfect-objectives", PERFECT, ["objectives"], "A = P = D")
lemma_perfect_feasible = _lemma(
    "lemma-perfect-feasible", PERFECT, ["feasible"], "alpha_i + beta_j >= 5/9 on every edge"
)


def lemma_primal_dual(options: Options) -> Verdict:
    """Lemma 1, premises and conclusion, in each of the three schemes."""
    settings = COINS, PERFECT, ALGORITHM_2
    chain = ("objectives", "feasible", "duality")
    failures = [broken_on_graphs(setting, chain, options) for setting in settings]
    graphs = survey(COINS.rule, COINS.scheme, options).scope
    passes = "".join(linear_pass(setting.rule, options).scope for setting in settings)
    return Verdict(
        id="lemma-primal-dual",
        holds=not any(failures),
        evidence="exhaustive",
        statement="the duals divided by Gamma are feasible, and A >= P >= D >= Gamma OPT",
        scope=f"the three schemes, with OPT certified, on {graphs}{passes}",
        counterexample=next(filter(None, failures), None),
        rows=[
            {"scheme": setting.scheme.name, "Gamma": setting.scheme.ratio, "holds": not failure}
            for setting, failure in zip(settings, failures, strict=True)
        ],
    )
