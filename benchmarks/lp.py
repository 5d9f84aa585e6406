"""Time `zadim lp`, its check included, against QSopt_ex on the sparse form of the same LP.

    python benchmarks/lp.py [--kmax 1000] [--repeat 3]

Needs esolver (Debian package qsopt-ex) and a Unix. Both programs run as whole processes, in
turn. Exits 1 unless the optima agree and zadim meets its targets for speed and memory.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from decimal import Decimal
from pathlib import Path

TARGET_RATIO, TARGET_MEGABYTES = 10, 500
ZADIM = [sys.executable, "-m", "zadim_exact", "lp"]


def measure(command: list[str]) -> tuple[float, float]:
    """The seconds and the peak megabytes of one run."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"{' '.join(command)} failed with exit code {child.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def optimum(pattern: str, path: Path) -> list[Decimal]:
    """The numerator and denominator that follow the pattern."""
    match = re.search(pattern + r"(\d+)/(\d+)", path.read_text())
    if not match:
        sys.exit(f"{path.name} holds no optimum")
    return [Decimal(part) for part in match.groups()]


def main() -> int:
    parser = argparse.ArgumentParser(description="Time zadim lp against QSopt_ex.")
    parser.add_argument("--kmax", type=int, default=1000, help="above 100, for the sparse form")
    parser.add_argument("--repeat", type=int, default=3, help="the fastest run of each counts")
    options = parser.parse_args()
    if options.kmax <= 100 or options.repeat < 1:
        parser.error("--kmax must be above 100, and --repeat at least 1")
    if not shutil.which("esolver"):
        sys.exit("esolver is not installed (Debian package qsopt-ex)")

    with tempfile.TemporaryDirectory() as folder:
        model, ours, theirs = (Path(folder, f"ratio.{end}") for end in ("lp", "json", "sol"))
        zadim = [*ZADIM, "--kmax", str(options.kmax)]
        measure([*zadim, "-o", str(model), "-o", str(ours)])
        commands = {"zadim lp": zadim, "QSopt_ex": ["esolver", "-L", "-O", str(theirs), str(model)]}
        runs = [{name: measure(c) for name, c in commands.items()} for _ in range(options.repeat)]
        agree = optimum('"optimum": "', ours) == optimum("Value = ", theirs)

    seconds = {name: min(run[name][0] for run in runs) for name in commands}
    megabytes = {name: max(run[name][1] for run in runs) for name in commands}
    ratio = seconds["QSopt_ex"] / seconds["zadim lp"]
    print(f"kmax = {options.kmax}, fastest of {options.repeat}")
    for name in commands:
        print(f"{name}  {seconds[name]:7.2f} s  {megabytes[name]:5.0f} MB")
    print(f"same optimum: {'yes' if agree else 'NO'}")
    print(f"{ratio:.1f} times as fast (target: {TARGET_RATIO}, within {TARGET_MEGABYTES} MB)")
    return 0 if agree and ratio >= TARGET_RATIO and megabytes["zadim lp"] <= TARGET_MEGABYTES else 1


if __name__ == "__main__":
    sys.exit(main())
