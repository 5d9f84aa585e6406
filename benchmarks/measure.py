"""Timing whole commands, and printing each figure beside its target. Linux or macOS."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

import zadim_exact

ZADIM = [sys.executable, "-m", "zadim_exact"]
# As pip does when it installs. The peers' libraries are compiled too.
compileall.compile_dir(zadim_exact.__path__[0], quiet=1)


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(*command: object, repeats: int = 3, code: int = 0) -> Cost:
    """The fastest of a few runs, with the peak memory of its largest process."""
    costs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile("w+") as output:
            start = time.perf_counter()
            process = subprocess.Popen(
                list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode != code:
                sys.exit(f"{command} exited {process.returncode}, not {code}")
            output.seek(0)
            unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
            costs.append(Cost(seconds, usage.ru_maxrss / unit, output.read()))
    return min(costs)


def report(
    what: str, value: float, *, at_most: float | None = None, at_least: float | None = None
) -> None:
    """Print one figure, and whether it meets its target."""
    target = ""
    if at_most is not None:
        target = f"at most {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        target = f"at least {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    print(f"{what:<62}{value:>10.4g}  {target}", flush=True)
