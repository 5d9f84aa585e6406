"""The figures `bounds` and `ratio`. Series differ in marker and dash, so they read in grey."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from zadim_exact._figures.canvas import canvas
from zadim_exact._files import PathLike
from zadim_exact._rationals import short_text
from zadim_exact._selection.loading import load_selector

_LOOKS: list[dict[str, Any]] = [
    {"color": "black", "marker": "o", "linestyle": "-"},
    {"color": "#1f5c99", "marker": "s", "linestyle": "--", "markerfacecolor": "white"},
    {"color": "#a63603", "marker": "^", "linestyle": "-."},
    {"color": "#555555", "marker": "x", "linestyle": ":"},
]
_LAST_K, _LAST_DEPTH = 8, 8


def _floats(values: Sequence[Fraction]) -> list[float]:
    return [float(value) for value in values]


def plot_bounds(path: PathLike) -> None:
    """Draw the built-in selectors' bounds against k, to an .svg, .png or .pdf file."""
    ks = range(_LAST_K + 1)
    with canvas(path, 6.8, 2.9) as figure:
        absolute, relative = figure.subplots(1, 2)
        for name, look in zip(("ocs", "improved", "semi", "independent"), _LOOKS, strict=True):
            bound = load_selector(name)._bound
            assert bound is not None
            label = f"{name}, $\\gamma$ = {short_text(bound.gamma)}" if bound.gamma else name
            p = bound.values(len(ks))
            absolute.semilogy(ks, _floats(p), label=label, **look)
            relative.plot(ks, _floats([p[k] * 2**k for k in ks]), **look)
        absolute.set(title="(a) Bound on never being picked", ylabel="$p(k)$", ylim=(1e-3, 1.3))
        relative.set(title="(b) Relative to independent coins", ylabel="$2^k\\,p(k)$")
        for axes in (absolute, relative):
            axes.set(xlabel="rounds offered, $k$", xticks=ks)
        figure.legend(loc="outside lower center", ncols=4)


def plot_ratio(path: PathLike) -> None:
    """Draw the ratio of the OCS from below and from above, to an .svg, .png or .pdf file.

    Each point below is a certified LP optimum, and each above an exact run on `ocs-tight`.
    """
    from zadim_exact._lp.ratio import solve_ratio_lp
    from zadim_exact._matching.analysis import analyse_matching
    from zadim_exact._matching.instances import hard_instance

    sizes = range(1, _LAST_DEPTH + 1)
    with canvas(path, 6.8, 2.9) as figure:
        limit = solve_ratio_lp(kmax="inf").optimum
        below = [solve_ratio_lp(kmax=n).optimum for n in sizes]
        above = [analyse_matching(hard_instance("ocs-tight", depth=n)).ratio for n in sizes]
        assert limit is not None
        values, gaps = figure.subplots(1, 2)
        values.axhline(float(limit), color="#777777", linewidth=0.8, linestyle=":")
        values.annotate(
            short_text(limit), (0.7, float(limit)), xytext=(0, 3), textcoords="offset points"
        )
        labels = "from below: the LP at $k_{\\max} = n$", "from above: the tight graph of depth $n$"
        for series, label, look in zip((below, above), labels, _LOOKS, strict=False):
            ratios = [ratio for ratio in series if ratio is not None]
            values.plot(sizes, _floats(ratios), label=label, **look)
            gaps.semilogy(sizes, _floats([abs(ratio - limit) for ratio in ratios]), **look)
        values.set(title="(a) Two-choice greedy with the OCS", ylabel="competitive ratio $\\Gamma$")
        gaps.set(title=f"(b) Distance from {short_text(limit)}")
        for axes in (values, gaps):
            axes.set(xlabel="$n$", xticks=sizes, xlim=(0.6, _LAST_DEPTH + 0.4))
        figure.legend(loc="outside lower center", ncols=2)
