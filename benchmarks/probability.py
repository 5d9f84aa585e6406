"""Exact probabilities against ProbLog, how their cost grows, and the main job."""

import gc
import random
import sys
import tempfile
import time
import timeit
import tracemalloc
from fractions import Fraction
from functools import partial
from pathlib import Path

from measure import ZADIM, report, run

from zadim_exact import unselected_probabilities

Pairs = list[tuple[int, ...]]

# One round of Algorithm 2 between a and b, whose rounds before were sa and sb. Written out round
# by round, with one query at a time, this is the quickest of the encodings that we tried.
ROUND = r"""
0.5::adaptive({t}). 0.5::m({t}). 0.5::l({t}).
matched({t}, {a}) :- \+adaptive({t}), \+m({t}), \+l({t}).
unmatched({t}, {a}) :- \+adaptive({t}), \+m({t}), l({t}).
matched({t}, {b}) :- \+adaptive({t}), m({t}), l({t}).
unmatched({t}, {b}) :- \+adaptive({t}), m({t}), \+l({t}).
must_pick_b({t}) :- adaptive({t}), \+m({t}), matched({sa}, {a}).
must_pick_b({t}) :- adaptive({t}), m({t}), unmatched({sb}, {b}).
must_pick_a({t}) :- adaptive({t}), \+m({t}), unmatched({sa}, {a}).
must_pick_a({t}) :- adaptive({t}), m({t}), matched({sb}, {b}).
picks_b({t}) :- must_pick_b({t}).
picks_b({t}) :- l({t}), \+must_pick_a({t}).
never({t}, {a}) :- never({sa}, {a}), picks_b({t}).
never({t}, {b}) :- never({sb}, {b}), \+picks_b({t}).
"""


def random_pairs(elements: int, rounds: int) -> Pairs:
    generator = random.Random(1)
    return [tuple(generator.sample(range(elements), 2)) for _ in range(rounds)]


def by_problog(pairs: Pairs) -> tuple[float, dict[int, Fraction]]:
    """Seconds without imports, and the answers."""
    from problog.engine import DefaultEngine
    from problog.evaluator import Semiring
    from problog.logic import Constant, Term
    from problog.program import PrologString
    from problog.sdd_formula import SDD

    class Fractions(Semiring):
        def one(self) -> Fraction:
            return Fraction(1)

        def zero(self) -> Fraction:
            return Fraction(0)

        def plus(self, a: Fraction, b: Fraction) -> Fraction:
            return a + b

        def times(self, a: Fraction, b: Fraction) -> Fraction:
            return a * b

        def normalize(self, a: Fraction, total: Fraction) -> Fraction:
            return a / total

        def negate(self, value: Fraction) -> Fraction:
            return 1 - value

        def value(self, label: object) -> Fraction:
            return Fraction(str(label))

    program, latest = "never(-1, _).", {}
    for t, (a, b) in enumerate(pairs):
        program += ROUND.format(t=t, a=a, b=b, sa=latest.get(a, -1), sb=latest.get(b, -1))
        latest[a] = latest[b] = t
    start = time.perf_counter()
    engine, answers = DefaultEngine(), {}
    database = engine.prepare(PrologString(program))
    for element, t in latest.items():
        query = Term("never", Constant(t), Constant(element))
        diagram = SDD.create_from(engine.ground_all(database, queries=[query]))
        answers[element] = diagram.evaluate(semiring=Fractions())[query]
    return time.perf_counter() - start, answers


def seconds(pairs: Pairs, repeats: int) -> float:
    call = partial(unselected_probabilities, pairs)
    return min(
        timeit.repeat(call, setup="gc.enable()", globals={"gc": gc}, number=1, repeat=repeats)
    )


def peak_bytes(pairs: Pairs) -> int:
    tracemalloc.start()
    unselected_probabilities(pairs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def whole_commands() -> None:
    report(
        "verify lemma-ocs --k 6: seconds",
        run(*ZADIM, "verify", "lemma-ocs", "--k", 6).seconds,
        at_most=3,
    )
    report("verify all: seconds", run(*ZADIM, "verify", "all", repeats=1).seconds, at_most=60)
    partners = list(range(1, 401))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pairs.txt")
        path.write_text("".join(f"0 {j}\n" for j in partners[:200] * 2))
        report("prob, nested with m = 200: seconds", run(*ZADIM, "prob", path).seconds, at_most=1)
        path.write_text(
            "".join(f"0 {j}\n" for j in partners + random.Random(1).sample(partners, 400))
        )
        refusal = run(*ZADIM, "prob", path, code=2)
    report("prob, star of 400 then shuffled, refused: seconds", refusal.seconds, at_most=10)
    report("  megabytes", refusal.megabytes, at_most=1000)


def main() -> None:
    whole_commands()  # First, because a child's peak memory starts from this process's size.
    small, large = random_pairs(100, 10_000), random_pairs(1000, 100_000)
    # In turns, so that a change in the machine's load hits both sizes.
    turns = [(seconds(small, 3), seconds(large, 1)) for _ in range(7)]
    short, long = map(min, zip(*turns, strict=True))
    report("100 elements, 10,000 rounds: seconds", short)
    report("1,000 elements, 100,000 rounds: seconds", long)
    report("  times the time", long / short, at_most=13)
    report("  times the memory", peak_bytes(large) / peak_bytes(small), at_most=13)

    pairs = random_pairs(20, 100)
    ours = seconds(pairs, 20)
    theirs, answers = min((by_problog(pairs) for _ in range(3)), key=lambda result: result[0])
    exact = all(isinstance(answer, Fraction) for answer in answers.values())
    if not exact or answers != unselected_probabilities(pairs):
        sys.exit("ProbLog's answers differ")
    report("20 elements, 100 rounds: seconds", ours)
    report("  ProbLog, with equal answers: seconds", theirs)
    report("  times as fast", theirs / ours, at_least=500)


if __name__ == "__main__":
    main()
