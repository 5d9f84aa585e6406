"""`zadim search` on each built-in selector, and two jobs against one."""

import sys

from measure import ZADIM, report, run


def main() -> None:
    for name in ("ocs", "improved", "semi", "independent"):
        command = *ZADIM, "search", "--json", "--selector", name, "--rounds"
        report(f"{name}, 5 rounds: seconds", run(*command, 5).seconds, at_most=3)
        one, two = run(*command, 6, repeats=2), run(*command, 6, "--jobs", 2, repeats=2)
        if one.output != two.output:
            sys.exit("two jobs gave another result")
        report(f"{name}, 6 rounds: seconds", one.seconds, at_most=60)
        report("  megabytes", one.megabytes, at_most=1000)
        report("  times as fast with --jobs 2", one.seconds / two.seconds, at_least=1.6)


if __name__ == "__main__":
    main()
