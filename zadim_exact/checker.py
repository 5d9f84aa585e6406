"""Check a certificate of zadim_exact: python checker.py CERTIFICATE.json [--json].

This file is all that has to be trusted. It needs only the standard library and may be copied
anywhere. docs/certificates.md gives the format, and why each check proves what it prints.
Exit 0: valid. 1: invalid. 2: the file cannot be read, or is past a limit.
"""

import argparse
import hashlib
import itertools
import json
import math
import re
import sys
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from decimal import ROUND_DOWN, Context, Decimal
from fractions import Fraction
from typing import Any

if sys.version_info < (3, 10):  # noqa: UP036  A crash would exit 1, which means invalid.
    print("error: the checker needs Python 3.10 or later", file=sys.stderr)
    sys.exit(2)

FORMAT, VERSION = "zadim-certificate", 1
MAX_BYTES, MAX_DIGITS, MAX_KMAX, MAX_WORK = 200_000_000, 100_000, 2_000, 10_000_000
HEADER = "format version kind"
SIGN = {"<=": 1, "=": 0, ">=": -1}
Vector = dict[str, Fraction]


class Invalid(Exception):
    """The certificate does not prove what it claims."""


class Unreadable(Exception):
    """The text is not JSON, or is past a limit. Nothing is known about its claim."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


def quote(name: object) -> str:
    """Text from the certificate, made harmless. It enters reasons only, never a statement."""
    return ascii(name)[:60]


def typed(value: Any, kind: type, where: str) -> Any:
    require(type(value) is kind, f"{where} must be of type {kind.__name__}")
    return value


def keys(value: Any, names: Iterable[str], where: str) -> None:
    """Require an object with exactly these keys."""
    for name in sorted(typed(value, dict, where).keys() ^ set(names)):
        raise Invalid(f"{where} {'has the unknown' if name in value else 'lacks'} {quote(name)}")


def rational(text: Any, where: str) -> Fraction:
    match = re.fullmatch(r"(-?[0-9]+)(?:/([1-9][0-9]*))?", typed(text, str, where))
    if not match:
        raise Invalid(f"{where} must be an integer or p/q, not {quote(text)}")
    # Decimal reads digits exactly, and has no limit of 4,300 of them as int has.
    return Fraction(int(Decimal(match[1])), int(Decimal(match[2] or 1)))


def vector(value: Any, names: Collection[str], where: str, *, sparse: bool = False) -> Vector:
    """One rational for each name, or if sparse for some of them."""
    keys(value, [n for n in typed(value, dict, where) if n in names] if sparse else names, where)
    return {name: rational(text, f"{where} {quote(name)}") for name, text in value.items()}


def afford(amount: int, limit: int, unit: str = "steps of work; --max-work N lifts it") -> None:
    """An operation on numbers of b bits counts as (1 + b // 1000)^2 steps."""
    if amount > limit:
        raise Unreadable(f"past the limit of {limit:,} {unit}")


def common_denominator(numbers: Collection[Fraction], max_work: int) -> int:
    """Its length bounds that of every sum of these numbers, and with that the work."""
    common, longest = 1, max((abs(q.numerator) // q.denominator for q in numbers), default=0)
    for denominator in {q.denominator for q in numbers}:
        common = math.lcm(common, denominator)
        bits = common.bit_length() + longest.bit_length()
        afford(len(numbers) * (1 + bits // 1000) ** 2, max_work)
    return common


def show(q: Fraction) -> str:
    """The fraction if it is short. A decimal is cut off, never rounded up."""
    decimal = Context(prec=10, rounding=ROUND_DOWN).divide(q.numerator, q.denominator)
    digits, _, exponent = str(decimal).partition("E")
    cut = digits + ("" if Fraction(decimal) == q else "...") + (exponent and f"e{exponent}")
    if max(abs(q.numerator), q.denominator) >= 10**30:
        return f"{cut} (a long fraction)"
    return f"{q} ({cut})" if q.denominator > 100 else str(q)


def digest(value: Any) -> str:
    text = json.dumps(value, sort_keys=True, separators=(",", ":"))
    return f"SHA-256 {hashlib.sha256(text.encode()).hexdigest()}"


def read_bound(spec: Any, count: int, max_work: int) -> tuple[list[Fraction], str]:
    """p(0), ..., p(count - 1), and their description."""
    name = typed(spec, dict, "bound").get("name")
    require(name in ("recurrence", "perfect", "semi", "values"), f"unknown bound {quote(name)}")
    keys(spec, ["name", *{"recurrence": ["gamma"], "values": ["values"]}.get(name, [])], "bound")
    if name == "recurrence":
        gamma, f = rational(spec["gamma"], "gamma"), [Fraction(1), Fraction(1)]
        require(0 <= gamma <= 1, "gamma must lie between 0 and 1")
        afford(count * (1 + count * gamma.denominator.bit_length() // 2000) ** 2, max_work)
        while len(f) < count:
            f.append(f[-1] - gamma * f[-2])
        p = [f[k] / 2**k for k in range(count)]
        text = f"p(k) = 2^-k f_k with gamma = {show(gamma)}"
    elif name == "perfect":
        p, text = [Fraction(max(2 - k, 0), 2) for k in range(count)], "p = 1, 1/2, 0, 0, ..."
    elif name == "semi":
        afford(count - 1, 16, "for k in the semi bound")
        p, text = [Fraction(2, 2**2**k) for k in range(count)], "p(k) = 2^(1-2^k)"
    else:
        require(len(typed(spec["values"], list, "values")) == count, f"values must number {count}")
        p = [rational(value, "each of values") for value in spec["values"]]
        short = sum(map(len, spec["values"])) <= 60
        text = f"p = {', '.join(map(str, p))}" if short else f"the values with {digest(spec)}"
    require(
        all(a >= b for a, b in itertools.pairwise([1, *p, 0])), "p must not rise, or leave [0, 1]"
    )
    return p, text


def check_lp(c: dict[str, Any], max_work: int) -> str:
    """Any LP, written out in the certificate: optimal, infeasible or unbounded."""
    status = c.get("status")
    require(status in ("optimal", "infeasible", "unbounded"), f"unknown status {quote(status)}")
    parts = {"optimal": "optimum primal dual", "infeasible": "farkas", "unbounded": "primal ray"}
    keys(c, f"{HEADER} model status {parts[c['status']]}".split(), "the certificate")
    keys(model := c["model"], ["sense", "objective", "constant", "bounds", "rows"], "model")
    require(model["sense"] in ("max", "min"), "sense must be max or min")
    up = 1 if model["sense"] == "max" else -1
    box = {}
    for v, ends in typed(model["bounds"], dict, "bounds").items():
        require(len(typed(ends, list, f"bounds {quote(v)}")) == 2, f"{quote(v)} needs two bounds")
        box[v] = [None if end is None else rational(end, f"bounds {quote(v)}") for end in ends]
    cost = vector(model["objective"], box, "objective", sparse=True)
    constant = rational(model["constant"], "constant")
    rows = {}  # Each row, then each bound, is (a, s, b): s * (a.x - b) <= 0, or a.x = b if s = 0.
    for name, row in typed(model["rows"], dict, "rows").items():
        keys(row, ["terms", "relation", "rhs"], where := f"row {quote(name)}")
        require(row["relation"] in tuple(SIGN), f"{where} has an unknown relation")
        a = vector(row["terms"], box, where, sparse=True)
        rows[name] = a, SIGN[row["relation"]], rational(row["rhs"], where)
    limits = [(f"row {quote(name)}", *row) for name, row in rows.items()]
    for v, ends in box.items():
        sides = [(s, end) for s, end in zip((-1, 1), ends, strict=True) if end is not None]
        limits += [(f"a bound of {quote(v)}", {v: Fraction(1)}, s, end) for s, end in sides]
    indices: dict[str, Collection[str]] = {"primal": box, "ray": box, "dual": rows, "farkas": rows}
    given = {key: vector(c[key], names, key) for key, names in indices.items() if key in c}
    numbers = [q for _, a, _, b in limits for q in (*a.values(), b)]
    common_denominator(numbers + [q for x in (cost, *given.values()) for q in x.values()], max_work)

    def dot(a: Vector, x: Vector) -> Fraction:
        return sum((a[v] * x[v] for v in a), Fraction(0))

    def satisfies(key: str, rhs_weight: int) -> None:
        for where, a, s, b in limits:
            excess = dot(a, given[key]) - rhs_weight * b
            require(s * excess <= 0 if s else excess == 0, f"{key} violates {where}")

    def upper_bound(goal: Vector, y: Vector) -> Fraction:
        """What the rows, weighted by y, and then the bounds prove about goal.x."""
        total, rest = Fraction(0), {v: goal.get(v, Fraction(0)) for v in box}
        for name, (a, s, b) in rows.items():
            require(s * y[name] >= 0, f"the multiplier of row {quote(name)} has the wrong sign")
            total += y[name] * b
            rest.update({v: rest[v] - y[name] * a[v] for v in a})
        for v in filter(rest.get, box):
            if (end := box[v][rest[v] > 0]) is None:
                raise Invalid(f"the multipliers leave {quote(v)} unbounded")
            total += rest[v] * end
        return total

    subject = f"The LP in the certificate (rows: {len(rows)}, {digest(model)})"
    if status == "infeasible":
        crossed = any(a is not None and b is not None and a > b for a, b in box.values())
        require(crossed or upper_bound({}, given["farkas"]) < 0, "farkas gives no contradiction")
        return f"{subject} is infeasible."
    satisfies("primal", 1)
    if status == "unbounded":
        satisfies("ray", 0)
        require(up * dot(cost, given["ray"]) > 0, "ray does not improve the objective")
        return f"{subject} is unbounded {'above' if up > 0 else 'below'}."
    optimum = rational(c["optimum"], "optimum")
    require(dot(cost, given["primal"]) + constant == optimum, "primal does not attain optimum")
    goal, y = ({name: up * q for name, q in x.items()} for x in (cost, given["dual"]))
    require(upper_bound(goal, y) == up * (optimum - constant), "dual does not prove optimum")
    return f"{subject} has {model['sense']}imum {show(optimum)}."


def restricted_optimum(c: dict[str, Any], max_work: int) -> tuple[Fraction, list[Fraction], str]:
    """The optimum of the paper's restricted LP, whose rows are written here and nowhere else."""
    n = typed(c["kmax"], int, "kmax") + 1
    require(n >= 1, "kmax must not be negative")
    afford(n - 1, MAX_KMAX, "for kmax")
    p, text = read_bound(c["bound"], n + 1, max_work)

    def names(**counts: int) -> list[str]:
        return [f"{stem}_{k}" for stem, count in counts.items() for k in range(count)]

    x = vector(c["primal"], ["Gamma", *names(delta_alpha=n, beta=n)], "primal")
    y = vector(c["dual"], names(gain=n, feasibility=n + 1, monotone=n - 1), "dual")
    # Every number is multiplied by `one`, which leaves integers.
    one = common_denominator([*p, *x.values(), *y.values()], max_work)

    def scaled(values: Vector, **counts: int) -> list[int]:
        return [int(values[name] * one) for name in names(**counts)]

    d = [a - b for a, b in itertools.pairwise(int(q * one) for q in p)]
    delta_alpha, beta = scaled(x, delta_alpha=n), [*scaled(x, beta=n), 0]
    ratio, alpha = int(x["Gamma"] * one), 0  # alpha is the sum of delta_alpha below k.
    for k in range(n):
        require(min(delta_alpha[k], beta[k]) >= 0, f"delta_alpha_{k} or beta_{k} is negative")
        require(2 * delta_alpha[k] + beta[k] <= 2 * d[k], f"primal violates row gain_{k}")
        require(alpha + beta[k] >= ratio, f"primal violates row feasibility_{k}")
        require(beta[k] >= beta[k + 1], f"primal violates row monotone_{k}")
        alpha += delta_alpha[k]
    require(alpha >= ratio, f"primal violates row feasibility_{n}")

    # Sum the rows with their multipliers: Gamma must get the weight 1, and the others at least 0.
    for name, q in y.items():
        require(q >= 0 if "gain" in name else q <= 0, f"the dual of {name} has the wrong sign")
    gain, feasibility = scaled(y, gain=n), scaled(y, feasibility=n + 1)
    monotone, later = [0, *scaled(y, monotone=n - 1), 0], sum(feasibility)
    require(later == -one, "the multipliers leave Gamma unbounded")
    for k in range(n):
        later -= feasibility[k]
        require(gain[k] + later >= 0, f"the multipliers leave delta_alpha_{k} unbounded")
        weight = gain[k] + 2 * (feasibility[k] + monotone[k + 1] - monotone[k])
        require(weight >= 0, f"the multipliers leave beta_{k} unbounded")
    require(sum(gain[k] * d[k] for k in range(n)) == ratio * one, "dual does not prove optimum")
    return x["Gamma"], p, text


def check_ratio(c: dict[str, Any], max_work: int) -> str:
    """The restricted LP; or the infinite one, whose optimum is at most 2 p(kmax+1) higher."""
    bracketed = c["kind"] == "ratio-lp-truncated" and c.get("status") == "bracketed"
    claims = "lower upper" if bracketed else "optimum"
    keys(c, f"{HEADER} bound kmax status {claims} primal dual".split(), "the certificate")
    require(bracketed or c["status"] == "optimal", f"unknown status {quote(c['status'])}")
    lower, p, text = restricted_optimum(c, max_work)
    upper, subject = lower, f"The restricted LP of Lemma 11 for kmax = {c['kmax']} and {text}"
    if c["kind"] == "ratio-lp-truncated":
        name = c["bound"]["name"]
        require(name in ("perfect", "semi") or (name == "values" and not p[-1]), "p is open-ended")
        upper = lower + 2 * p[-1]
        subject = f"The infinite LP of Lemma 11 for {text}{', then zeros,' * (name == 'values')}"
    for key, value in (("optimum", lower), ("optimum", upper), ("lower", lower), ("upper", upper)):
        require(key not in c or rational(c[key], key) == value, f"{key} is not the value proved")
    if bracketed:
        return f"{subject} has its optimum between {show(lower)} and {show(upper)}."
    return f"{subject} has optimum {show(lower)}."


def check_infinite(c: dict[str, Any], max_work: int) -> str:
    """The infinite LP for a recurrence. Each sequence is a linear form in p(k) and p(k+1)."""
    keys(c, f"{HEADER} bound status optimum primal dual".split(), "the certificate")
    require(c["status"] == "optimal", f"unknown status {quote(c['status'])}")
    p, text = read_bound(c["bound"], 2, max_work)
    require(c["bound"]["name"] == "recurrence", "the bound must be a recurrence")
    gamma, optimum = rational(c["bound"]["gamma"], "gamma"), rational(c["optimum"], "optimum")
    forms = [f"{stem}.{p_k}" for stem in ("delta_alpha", "beta", "tail") for p_k in ("p0", "p1")]
    x = vector(c["primal"], ["Gamma", *forms[:4]], "primal") | vector(c["dual"], forms[4:], "dual")
    common_denominator([gamma, *x.values()] * 20, max_work)  # Each is used up to 20 times.

    def at(stem: str, p0: Fraction, p1: Fraction) -> Fraction:
        return x[f"{stem}.p0"] * p0 + x[f"{stem}.p1"] * p1

    # (p(0), p(1)) lies in the cone spanned by (1, 1/4) and (1, 1/2). By the first check a step of
    # the recurrence stays in it, so a linear inequality true at these two is true for every k.
    for p0, p1 in ((Fraction(1), Fraction(1, 4)), (Fraction(1), Fraction(1, 2))):
        p2 = p1 / 2 - gamma / 4 * p0
        require(p1 / 4 <= p2 <= p1 / 2, "the recurrence does not stay a probability")
        delta_alpha, beta, tail = (at(stem, p0, p1) for stem in ("delta_alpha", "beta", "tail"))
        require(min(delta_alpha, beta, tail) >= 0, "delta_alpha, beta or tail may be negative")
        require(delta_alpha + beta / 2 <= p0 - p1, "primal may violate a gain row")
        require(beta >= at("beta", p1, p2), "primal may violate a monotone row")
        require(delta_alpha + at("beta", p1, p2) >= beta, "primal may violate a feasibility row")
        require(3 * tail >= 2 * (at("tail", p1, p2) + p0 - p1), "tail is too small")
    require(at("beta", *p) >= x["Gamma"] == optimum, "primal does not attain optimum")
    require(at("tail", *p) == optimum, "dual does not prove optimum")
    return f"The infinite LP of Lemma 11 for {text} has optimum {show(optimum)}."


def check_matching(c: dict[str, Any], max_work: int) -> str:
    """OPT of a graph, and duals that two-choice greedy's P pays for. Greedy is run again here."""
    keys(c, f"{HEADER} selector graph ratio optimum primal cover dual".split(), "the certificate")
    require(c["selector"] in ("ocs", "independent"), f"unknown selector {quote(c['selector'])}")
    keys(graph := c["graph"], ["online", "offline", "neighbours"], "graph")
    keys(c["cover"], ["online", "offline"], "cover")
    keys(c["dual"], ["alpha", "beta"], "dual")

    def distinct(items: Any, kind: type, where: str, below: int | None = None) -> set[Any]:
        require(all(type(x) is kind for x in typed(items, list, where)), f"{where} has a bad type")
        require(below is None or all(0 <= x < below for x in items), f"{where} is out of range")
        require(len(found := set(items)) == len(items), f"{where} has a repeat")
        return found

    n, m = (len(distinct(graph[side], str, side)) for side in ("online", "offline"))
    rows, mates = graph["neighbours"], c["primal"]
    alpha, beta = c["dual"]["alpha"], c["dual"]["beta"]
    for name, items in (("neighbours", rows), ("primal", mates), ("alpha", alpha), ("beta", beta)):
        length = m if name == "alpha" else n
        require(len(typed(items, list, name)) == length, f"{name} must have {length} entries")
    left = distinct(c["cover"]["online"], int, "cover", n)
    right = distinct(c["cover"]["offline"], int, "cover", m)
    size = len(distinct([i for i in mates if i is not None], int, "primal"))
    require(size == len(left) + len(right) == rational(c["optimum"], "optimum"), "the sizes differ")

    k, certain = [0] * m, n + 1  # Algorithm 1. No count reaches `certain` one step at a time.
    for j, row in enumerate(rows):
        neighbours = distinct(row, int, f"arrival {j}", m)
        require(mates[j] is None or mates[j] in neighbours, f"primal gives arrival {j} a non-edge")
        require(j in left or neighbours <= right, f"cover misses an edge of arrival {j}")
        k_min = min((k[i] for i in row), default=certain)
        candidates = [i for i in row if k[i] == k_min < certain][:2]
        for i in candidates:
            k[i] = k_min + 1 if len(candidates) == 2 else certain
    counts, gamma = Counter(x for x in k if x < certain), "1/16" if c["selector"] == "ocs" else "0"
    p, _ = read_bound({"name": "recurrence", "gamma": gamma}, max([0, *counts]) + 1, max_work)

    texts = {typed(text, str, "each dual") for text in [*alpha, *beta, c["ratio"]]}
    values = {text: rational(text, "each dual") for text in texts}
    one = common_denominator([*values.values(), *p], max_work)
    afford((n + m + (edges := sum(map(len, rows)))) * (one.bit_length() // 1000), max_work)
    scaled = {text: int(q * one) for text, q in values.items()}
    require(min(scaled.values()) >= 0, "a dual or the ratio is negative")
    for j, row in enumerate(rows):
        needed = scaled[c["ratio"]] - scaled[beta[j]]
        require(all(scaled[alpha[i]] >= needed for i in row), f"dual fails an edge of arrival {j}")
    primal = m - sum((count * p[x] for x, count in counts.items()), Fraction(0))
    require(primal * one >= sum(scaled[text] for text in [*alpha, *beta]), "D exceeds P")
    rests = "Lemma 9" if c["selector"] == "ocs" else "Lemma 2"
    return (
        f"The graph in the certificate ({n} online, {m} offline, {edges} edges, {digest(graph)}) "
        f"has OPT = {size}. On it, two-choice greedy with {c['selector']} has P = {show(primal)}, "
        f"and P >= D >= {show(values[c['ratio']])} * OPT. That its expected size A >= P rests on "
        f"{rests}, which is not checked here."
    )


KINDS: dict[str, Callable[[dict[str, Any], int], str]] = {
    "lp": check_lp,
    "ratio-lp": check_ratio,
    "ratio-lp-truncated": check_ratio,
    "ratio-lp-infinite": check_infinite,
    "matching": check_matching,
}


def without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = {}
    for key, value in pairs:
        require(key not in result, f"the key {quote(key)} appears twice")
        result[key] = value
    return result


def check(data: bytes, max_work: int = MAX_WORK) -> str:
    """Return the statement that the certificate proves, or raise Invalid or Unreadable."""
    afford(len(data), MAX_BYTES, "bytes")
    try:
        text = data.decode(json.detect_encoding(data))
        # An escaped digit would slip past the limits on length below.
        require(not re.search(r"\\u003[0-9]", text), "a digit is written as an escape")
        lengths = [len(digits) for digits in re.findall("(?<![0-9])[0-9]{300,}", text)]
        afford(max(lengths, default=0), MAX_DIGITS, "digits in a number")
        afford(sum(map(text.count, '"[{')) + sum((n // 300) ** 2 for n in lengths), max_work)
        c = typed(json.loads(text, object_pairs_hook=without_duplicates), dict, "the certificate")
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"not JSON ({error}); `zadim lp -o FILE.json` writes one") from error
    require(c.get("format") == FORMAT, f"format must be {FORMAT!r}")
    require(typed(c.get("version"), int, "version") == VERSION, f"version must be {VERSION}")
    require(c.get("kind") in tuple(KINDS), f"unknown kind {quote(c.get('kind'))}")
    return KINDS[c["kind"]](c, max_work)


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Check a certificate and print what it proves.")
    parser.add_argument("certificate", help="a JSON file, or - for standard input")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--max-work", type=int, default=MAX_WORK, metavar="N")
    options = parser.parse_args(arguments)
    try:
        with open(0 if options.certificate == "-" else options.certificate, "rb") as stream:
            statement, reason = check(stream.read(MAX_BYTES + 1), options.max_work), None
    except Invalid as error:
        statement, reason = None, str(error)
    except (Unreadable, OSError, MemoryError) as error:
        print(f"error: {options.certificate}: {str(error) or 'out of memory'}", file=sys.stderr)
        return 2
    answer = {"valid": reason is None, "statement": statement, "reason": reason}
    plain = f"valid: {statement}" if reason is None else f"invalid: {reason}"
    print(json.dumps(answer, indent=1) if options.json else plain)
    return 0 if reason is None else 1


if __name__ == "__main__":
    sys.exit(main())
