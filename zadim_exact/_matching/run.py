"""One pass of two-choice greedy over a graph, with its chances, duals and optimum."""

from collections.abc import Callable
from dataclasses import dataclass

from zadim_exact._errors import LimitError
from zadim_exact._graphs.graph import Graph
from zadim_exact._matching import chances as models
from zadim_exact._matching.bulk import bulk_ledger
from zadim_exact._matching.greedy import CERTAIN, arrivals, greedy_round
from zadim_exact._matching.ledger import Ledger, Tariff
from zadim_exact._matching.optimum import Optimum, certified_optimum
from zadim_exact._matching.perfect import PERFECT_CORRELATION, PerfectCorrelation, Rule
from zadim_exact._matching.schemes import Scheme
from zadim_exact._probability.states import Sweeper
from zadim_exact._selection.independent import independent
from zadim_exact._selection.ocs import ocs
from zadim_exact._work import DEFAULT_WORK, Budget, Progress, no_progress

OUT_OF_REACH = (
    "the exact expectation is out of reach on this graph; --samples N estimates it, and "
    "--max-work N lifts the limit on work"
)

_REPORT_EVERY = 4096
# Arrays pay off for many arrivals and few counts, since each count costs a pass over the edges.
_BULK_ARRIVALS, _BULK_DEPTH = 20_000, 20
# Memory is the limit here, at about 40 bytes a step. Each vertex, and each of the tariff's numbers
# for a count, stands for a few integers of 3 * depth bits.
_NUMBERS_PER_COUNT, _DEPTH_PER_STEP = 5, 30


@dataclass(frozen=True)
class Run:
    """Everything that an analysis computed."""

    graph: Graph
    tie_break: str
    rule: Rule
    chances: models.Chances
    ledger: Ledger | None
    optimum: Optimum


# The linear passes are facts about these rules and no other.
LINEAR: dict[Rule, Callable[[int, int], models.Chances]] = {
    PERFECT_CORRELATION: models.PerfectChances,
    ocs: models.OcsChances,
    independent: models.IndependentChances,
}


def run_analysis(
    graph: Graph,
    rule: Rule,
    scheme: Scheme | None,
    tie_break: str,
    max_work: int | None = None,
    progress: Progress = no_progress,
    *,
    duals_suffice: bool = False,
) -> Run:
    """Run greedy once to learn how long the numbers get, then again through the ledger.

    If `duals_suffice` and there is a scheme, chances that are out of reach are left unknown.
    """
    online, offline = len(graph.online), len(graph.offline)
    k, finished = [0] * offline, scheme.finished if scheme else CERTAIN
    rounds = []
    for j, neighbours in enumerate(arrivals(graph, tie_break)):
        rounds.append(greedy_round(k, neighbours, finished))
        if j % _REPORT_EVERY == 0:
            progress(j, 3 * online)
    depth = max((k_min + 1 for k_min, candidates in rounds if len(candidates) == 2), default=0)
    long_numbers = offline + _NUMBERS_PER_COUNT * depth
    Budget(max_work, DEFAULT_WORK).require(
        long_numbers * (depth // _DEPTH_PER_STEP),
        f"an offline vertex is a candidate {depth:,} times, so exact chances get too long",
        "estimate with --samples N",
    )
    if isinstance(rule, PerfectCorrelation) or rule in LINEAR:
        if scheme and online >= _BULK_ARRIVALS and depth <= _BULK_DEPTH:
            chances = LINEAR[rule](offline, depth)
            if ledger := bulk_ledger(graph, rounds, Tariff(scheme, depth, chances.unit), chances):
                return Run(graph, tie_break, rule, chances, ledger, certified_optimum(graph))
        chances = LINEAR[rule](offline, depth)
    else:
        sweeper = Sweeper(rule, max_work)
        try:
            chances = models.SelectorChances(offline, rounds, sweeper)
        except LimitError:
            if not (duals_suffice and scheme):
                raise
            chances = models.UnknownChances(offline, depth)
        sweeper.table.confirm()
    ledger = Ledger(Tariff(scheme, depth, chances.unit), chances) if scheme else None
    for j, (neighbours, round_) in enumerate(zip(arrivals(graph, tie_break), rounds, strict=True)):
        if ledger:
            ledger.record(neighbours, round_)
        else:
            chances.play(round_)
        if j % _REPORT_EVERY == 0:
            progress(online + j, 3 * online)
    return Run(graph, tie_break, rule, chances, ledger, certified_optimum(graph))
