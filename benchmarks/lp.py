"""`zadim lp`, its check included, against QSopt_ex on the sparse form of the same LP."""

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from measure import ZADIM, report, run


def main() -> None:
    if not shutil.which("esolver"):
        sys.exit("esolver is not installed (Debian package qsopt-ex)")
    command = *ZADIM, "lp", "--kmax", 1000
    with tempfile.TemporaryDirectory() as folder:
        model, answer = Path(folder, "ratio.lp"), Path(folder, "ratio.sol")
        exported = run(*command, "--json", "-o", model, repeats=1)
        ours, theirs = run(*command), run("esolver", "-L", "-O", answer, model)
        optima = re.findall(r"Value = (\S+)", answer.read_text())
    if optima[:1] != [json.loads(exported.output)["optimum"]]:
        sys.exit("QSopt_ex found another optimum")
    report("lp --kmax 1000: seconds", ours.seconds)
    report("  megabytes", ours.megabytes, at_most=500)
    report("  QSopt_ex, with the same optimum: seconds", theirs.seconds)
    report("  times as fast", theirs.seconds / ours.seconds, at_least=10)


if __name__ == "__main__":
    main()
