"""`zadim match`, with all its checks, against pandas and SciPy, which find OPT alone."""

import json
import random
import sys
import tempfile
from pathlib import Path

from measure import ZADIM, Cost, report, run

PEER = """
import sys, numpy, pandas
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching
table = pandas.read_csv(sys.argv[1], sep=" ", header=None)
rows, columns = (pandas.factorize(table[side])[0] for side in (0, 1))
graph = csr_array((numpy.ones(len(rows), bool), (rows, columns)))
print(numpy.count_nonzero(maximum_bipartite_matching(graph) >= 0))
"""
ROWS = {"integer": "{} {}\n", "text": "user{} item{}\n"}


def write_graph(path: Path, side: int, labels: str) -> None:
    """Ten random edges a vertex."""
    draw, row = random.Random(1).randrange, ROWS[labels].format
    with path.open("w") as stream:
        stream.writelines(row(draw(side), side + draw(side)) for _ in range(10 * side))


def compare(path: Path, labels: str) -> Cost:
    write_graph(path, 100_000, labels)
    ours = run(*ZADIM, "match", path, "--json")
    theirs = run(sys.executable, "-c", PEER, path)
    result = json.loads(ours.output)
    if result["optimum"] != int(theirs.output) or not result["dual_feasible"]:
        sys.exit("the optima differ, or the duals failed")
    report(f"a million edges, {labels} labels: seconds", ours.seconds)
    report("  megabytes", ours.megabytes, at_most=500)
    report("  pandas with SciPy: seconds", theirs.seconds)
    report("  times their time", ours.seconds / theirs.seconds, at_most=2)
    return ours


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.txt")
        ours = compare(path, "integer")
        compare(path, "text")

        write_graph(path, 1_000_000, "integer")
        larger = run(*ZADIM, "match", path, "--json", repeats=2)
        report("ten million edges, a million a side: seconds", larger.seconds)
        report("  times the time", larger.seconds / ours.seconds, at_most=13)
        report("  times the memory", larger.megabytes / ours.megabytes, at_most=13)


if __name__ == "__main__":
    main()
