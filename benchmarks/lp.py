"""`zadim lp`, its check included, against QSopt_ex on the same file.

Name some LPs to run only those:

python benchmarks/lp.py [paper] [facility-50] [ranking-12] ... [--cap SECONDS] [--no-peer]
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from factor_revealing import FAMILIES, lp_text
from measure import ZADIM, report, run

PUBLISHED_SIZES = ["ranking-20", "facility-50", "facility-100", "balance-500"]
# Run without the peer, unless it is named on the command line.
LARGEST = "ranking-30"
# A command that takes longer runs once, and any other this often.
BRIEF_SECONDS, REPEATS = 3, 7


def ours(name: str, *arguments: object) -> tuple[float, str]:
    """Our time and optimum."""
    command = *ZADIM, "lp", "--json", *arguments
    cost = run(*command, repeats=1)
    if cost.seconds < BRIEF_SECONDS:
        cost = min(cost, run(*command, repeats=REPEATS - 1))
    report(f"{name}: seconds", cost.seconds)
    report("  megabytes", cost.megabytes)
    return cost.seconds, json.loads(cost.output)["optimum"]


def peer(model: Path, optimum: str, cap: float) -> float:
    """QSopt_ex's time, which is `cap` if it is stopped there."""
    answer, times = model.with_suffix(".sol"), []
    while len(times) < REPEATS and min(times, default=0) < BRIEF_SECONDS:
        command, start = ["esolver", "-L", "-O", answer, model], time.perf_counter()
        try:
            subprocess.run(command, capture_output=True, check=True, timeout=cap)
        except subprocess.TimeoutExpired:
            report("  QSopt_ex, stopped: seconds, at least", cap)
            return cap
        times.append(time.perf_counter() - start)
    if re.findall(r"Value = (\S+)", answer.read_text())[:1] != [optimum]:
        sys.exit("QSopt_ex found another optimum")
    report("  QSopt_ex, with the same optimum: seconds", min(times))
    return min(times)


def compare(name: str, model: Path, cap: float | None) -> float | None:
    """How many times as fast we are, if the peer runs."""
    if name == "paper":
        run(*ZADIM, "lp", "--kmax", 1000, "-o", model, repeats=1)
        ours("the export for kmax = 1000, through --file", "--file", model)
        seconds, optimum = ours("lp --kmax 1000", "--kmax", 1000)
    else:
        family, size = name.split("-")
        model.write_text(lp_text(family, int(size)))
        seconds, optimum = ours(name, "--file", model)
    if cap is None:
        return None
    theirs = peer(model, optimum, cap)
    report(f"  times as fast{', at least' if theirs == cap else ''}", theirs / seconds)
    return theirs / seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"paper, or {'-N, '.join(FAMILIES)}-N")
    parser.add_argument("--cap", type=float, default=60, help="stop QSopt_ex after these seconds")
    parser.add_argument("--no-peer", action="store_true", help="do not run QSopt_ex")
    options = parser.parse_args()
    for name in options.names:
        if not re.fullmatch(rf"paper|({'|'.join(FAMILIES)})-[0-9]+", name):
            parser.error(f"there is no LP {name}")
    if not options.no_peer and not shutil.which("esolver"):
        sys.exit("esolver is not installed (Debian package qsopt-ex)")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for name in options.names or ["paper", *PUBLISHED_SIZES, LARGEST]:
            alone = options.no_peer or (name == LARGEST and not options.names)
            ratio = compare(name, Path(folder, f"{name}.lp"), None if alone else options.cap)
            if ratio and name != "paper":
                ratios.append(ratio)
    if len(ratios) > 1:
        report("geometric mean, without the paper's LP: times as fast", geometric_mean(ratios))


if __name__ == "__main__":
    main()
