"""`zadim match`, with all its checks, against NetworkX reading the file and finding OPT alone."""

import json
import random
import sys
import tempfile
from pathlib import Path

from measure import ZADIM, report, run

NETWORKX = """
import sys, networkx
graph = networkx.read_edgelist(sys.argv[1], nodetype=int)
online = [node for node in graph if node < int(sys.argv[2])]
print(len(networkx.bipartite.hopcroft_karp_matching(graph, online)) // 2)
"""


def write_graph(path: Path, side: int) -> None:
    """Ten random edges a vertex. NetworkX needs the two sides to have different labels."""
    draw = random.Random(1).randrange
    with path.open("w") as stream:
        stream.writelines(f"{draw(side)} {side + draw(side)}\n" for _ in range(10 * side))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.txt")
        write_graph(path, 100_000)
        ours = run(*ZADIM, "match", path, "--json")
        theirs = run(sys.executable, "-c", NETWORKX, path, 100_000)
        result = json.loads(ours.output)
        if result["optimum"] != int(theirs.output) or not result["dual_feasible"]:
            sys.exit("the optima differ, or the duals failed")
        report("a million edges: seconds", ours.seconds)
        report("  megabytes", ours.megabytes, at_most=500)
        report("  NetworkX: seconds", theirs.seconds)
        report("  times as fast", theirs.seconds / ours.seconds, at_least=2)

        write_graph(path, 1_000_000)
        larger = run(*ZADIM, "match", path, "--json", repeats=2)
        report("ten million edges, a million a side: seconds", larger.seconds)
        report("  times the time", larger.seconds / ours.seconds, at_most=13)
        report("  times the memory", larger.megabytes / ours.megabytes, at_most=13)


if __name__ == "__main__":
    main()
