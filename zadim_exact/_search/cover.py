"""Covering every sequence of up to T rounds: the limit, the use of symmetry and the tasks."""

from contextlib import closing
from functools import partial
from itertools import islice

from zadim_exact._search.enumeration import sequence_counts, sequences
from zadim_exact._search.tree import Asymmetric, Findings, TooManyStates, Walk
from zadim_exact._selection.protocol import Selector
from zadim_exact._selection.transitions import Transitions
from zadim_exact._work import DEFAULT_WORK, Budget, Progress, no_progress

# About a minute: six rounds of a selector like the built-in ones, or five if it is asymmetric.
DEFAULT_SEARCH_WORK = 200_000_000
_MOST_TASKS = 200
# Counting sequences past this length only delays a refusal that is certain.
_LONGEST = 12


def cover(
    rule: Selector,
    rounds: int,
    *,
    runs: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    max_work: int | None = None,
    progress: Progress = no_progress,
) -> tuple[Findings, bool]:
    """The findings on all sequences, and whether the selector was symmetric on all of them.

    Symmetry is checked on every pair of states that occurs. At the first exception the work
    starts again with both orders of each round.
    """
    attempt = partial(_cover, rule, rounds, runs, jobs, scheduler, max_work, progress)
    try:
        return attempt(ordered=False), True
    except Asymmetric:
        return attempt(ordered=True), False


def describe(findings: Findings, rounds: int, symmetric: bool) -> str:
    """The scope of `cover`, in words."""
    return (
        (
            f"all {findings.sequences:,} sequences of at most {rounds} rounds"
            if rounds > 1
            else "one round"
        )
        + ", up to renaming"
        + " and swapping candidates (the selector's symmetry was checked)" * symmetric
    )


def _cover(
    rule: Selector,
    rounds: int,
    runs: bool,
    jobs: int,
    scheduler: str | None,
    max_work: int | None,
    progress: Progress,
    *,
    ordered: bool,
) -> Findings:
    from zadim_exact._search.workers import run_tasks

    counts = list(islice(sequence_counts(ordered=ordered), min(rounds, _LONGEST)))
    total, budget = sum(counts), Budget(max_work, DEFAULT_SEARCH_WORK)
    # Every sequence sums a table of state vectors by histories of picks. The two constants
    # stand for the fixed cost of a sequence and for the memory of one table.
    steps_per_vector = (total + 1000 << len(counts)) // 64

    def require(vectors: int) -> None:
        Budget(max_work, DEFAULT_SEARCH_WORK).require(
            steps_per_vector * (vectors + 100),
            f"{rounds} rounds of {rule.name} are {'at least ' * (rounds > _LONGEST)}{total:,} "
            f"sequences{' (it treats its two candidates differently)' * ordered}, "
            f"some with {vectors:,} state vectors",
            "lower --rounds, or try `zadim search --hunt`",
        )

    first_moves = Transitions(rule, Budget(max_work, DEFAULT_WORK)).moves(0, 0)
    # Disjoint pairs multiply their states, and usually have the most.
    require(len({move[1:3] for move in first_moves}) ** (len(counts) - 1))
    walk = Walk(rule, ordered, runs, budget.limit // steps_per_vector - 100, max_work)
    depth = sum(count <= _MOST_TASKS for count in counts[:-2])
    try:
        findings = walk.below((), depth)
        # The last prefixes have the most elements. Starting with them evens out the workers.
        prefixes = sequences(depth, ordered=ordered)[::-1]
        with closing(
            run_tasks(partial(walk.below, rounds=rounds), prefixes, jobs, scheduler)
        ) as parts:
            for part in parts:
                findings.merge(part)
                progress(findings.sequences, total)
    except TooManyStates as stop:
        require(stop.args[0])
        raise
    return findings
