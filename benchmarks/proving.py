"""`zadim prove` at its default effort: the time, and the gap between each proof and its witness."""

import json
from fractions import Fraction
from pathlib import Path

from measure import ZADIM, run

HERE = Path(__file__).parent
SELECTORS = [
    *("independent", "ocs", "improved", "improved:13/28", "improved:1/3", "credit"),
    *("tuned", "semi:3"),
    f"{HERE.parent / 'examples' / 'selector.py'}:repaired",
    *(
        f"{HERE / 'selectors_to_prove.py'}:{name}"
        for name in ("eager", "one_sided", "forgetful", "counting")
    ),
]


def decimal(text: str | None) -> str:
    return "none" if text is None else f"{float(Fraction(text)):.6g}"


print("| selector | states | seconds | MB | largest gap in p(k) | ratio | γ proved | γ witnessed |")
print("|---|---|---|---|---|---|---|---|")
for name in SELECTORS:
    cost = run(*ZADIM, "prove", "--selector", name, "--json", repeats=1)
    proof = json.loads(cost.output)
    gap = max(Fraction(p["proved"] or 1) - Fraction(p["witnessed"]) for p in proof["unselected"])
    ocs = proof["ocs"]
    cells = [
        f"`{name.rpartition('.py:')[2]}`",
        proof["states"],
        f"{cost.seconds:.1f}",
        f"{cost.megabytes:.0f}",
        f"{float(gap):.2g}",
        decimal(proof["ratio"]),
        decimal(ocs["proved"]),
        decimal(ocs["witnessed"]) if ocs["possible"] else "no γ-OCS",
    ]
    print("|", " | ".join(map(str, cells)), "|", flush=True)
