"""`zadim match --weighted`, with all its checks, against SciPy's weighted matching alone.

`python benchmarks/weighted.py 10000` runs it on a tenth of the size, for which the targets are not
meant, as the time of SciPy falls with the square of the size.
"""

import json
import random
import sys
import tempfile
from pathlib import Path
from statistics import median

from measure import ZADIM, report, run

# SciPy matches every row, so each row gets a column of its own, and all weights are raised by 1.
# Only the call of SciPy is timed.
PEER = """
import sys, time, numpy
from scipy.sparse import csr_array, eye_array, hstack
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
rows, columns, weights = numpy.loadtxt(sys.argv[1], int, unpack=True)
graph = csr_array((weights + 1.0, (rows, columns)))
graph = hstack([graph, eye_array(graph.shape[0])], format="csr")
start = time.perf_counter()
rows, columns = min_weight_full_bipartite_matching(graph, maximize=True)
print(time.perf_counter() - start, int(graph[rows, columns].sum()) - len(rows))
"""
# All that the command does but find OPT, in CPU time, after its imports.
WITHOUT_OPT = """
import gc, sys, time
from zadim_exact import read_weighted_graph
from zadim_exact._matching.weighted.run import run_ledger
from zadim_exact._matching.weighted.setting import choose_setting
gc.set_threshold(100_000)  # As in the `zadim` process.
start = time.process_time()
ledger = run_ledger(read_weighted_graph(sys.argv[1]), choose_setting("ocs"), "smallest")
assert ledger.chances and not ledger.failure
print(time.process_time() - start)
"""


def write_graph(path: Path, side: int, *, distinct: bool) -> None:
    """Ten different random edges a vertex, with weights up to 1,000 or all different."""
    generator, count = random.Random(1), 10 * side
    cells = generator.sample(range(side * side), count)
    if distinct:
        weights = generator.sample(range(1, 10**12), count)
    else:
        weights = generator.choices(range(1, 1001), k=count)
    edges = zip(cells, weights, strict=True)
    with path.open("w") as stream:
        stream.writelines(f"{cell // side} {cell % side} {weight}\n" for cell, weight in edges)


def compare(path: Path, side: int) -> None:
    write_graph(path, side, distinct=False)
    ours = run(*ZADIM, "match", path, "--weighted", "--json", repeats=1)
    seconds, optimum = run(sys.executable, "-c", PEER, path, repeats=1).output.split()
    result = json.loads(ours.output)
    if result["optimum"] != optimum or not result["dual_feasible"] or not result["expected"]:
        sys.exit("the optima differ, the duals failed, or the expected weight is missing")
    report(f"{10 * side:,} edges, weights to 1,000: seconds", ours.seconds)
    report("  megabytes", ours.megabytes, at_most=1500)
    report("  SciPy's weighted matching alone: seconds", float(seconds))
    report("  times its time", ours.seconds / float(seconds), at_most=2)


def growth(path: Path, side: int, *, distinct: bool) -> None:
    """The two sizes take turns, so that a change in the machine's load meets both."""
    paths = path.with_name("tenth.txt"), path
    write_graph(paths[0], side // 10, distinct=distinct)
    write_graph(paths[1], side, distinct=distinct)
    turns = [
        [float(run(sys.executable, "-c", WITHOUT_OPT, file, repeats=1).output) for file in paths]
        for _ in range(3)
    ]
    seconds = list(map(median, zip(*turns, strict=True)))
    weights = "all weights distinct" if distinct else "weights to 1,000"
    report(f"without OPT, {weights}: seconds", seconds[1])
    report("  times the time for a tenth of the edges", seconds[1] / seconds[0], at_most=13)


def main(side: int = 100_000) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.txt")
        compare(path, side)
        growth(path, side, distinct=False)
        growth(path, side, distinct=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
