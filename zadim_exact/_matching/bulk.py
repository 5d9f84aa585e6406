"""A fast path for `Ledger.record` on a large graph whose numbers fit 64 bits.

A vertex is in at most one round for each count k_min, and that round depends only on its rounds
at lower counts. So all rounds of one count can be played at once, on arrays. This path can only
confirm: if an invariant fails, the plain ledger runs and says where.
"""

from collections.abc import Sequence

import numpy as np

from zadim_exact._graphs.graph import Graph
from zadim_exact._matching.chances import Chances
from zadim_exact._matching.greedy import Round
from zadim_exact._matching.ledger import Ledger, Tariff


def bulk_ledger(
    graph: Graph, rounds: Sequence[Round], tariff: Tariff, chances: Chances
) -> Ledger | None:
    """The ledger after all rounds, if every invariant holds after each. It uses up `chances`."""
    online, offline = len(graph.online), len(graph.offline)
    prices = {1: tariff.deterministic, 2: tariff.randomized}
    numbers = [tariff.scale, tariff.ratio, *(v for row in prices.values() for p in row for v in p)]
    # No sum below has more than three such terms an arrival.
    if 3 * (online + 1) * max(map(abs, numbers)) >= 2**63:
        return None
    counts = np.array([k_min for k_min, _ in rounds], np.int64)
    sizes = np.array([len(candidates) for _, candidates in rounds], np.int64)
    everyone = np.array([i for _, candidates in rounds for i in candidates], np.int64)
    starts = np.cumsum(sizes) - sizes
    x, alpha = np.zeros((2, offline), np.int64)
    # What each arrival adds to A, P and D, and its beta_j.
    a, p, d, beta = np.zeros((4, online), np.int64)
    # For each edge, its arrival j, and the alpha_i that it meets just after j.
    arrival = np.repeat(np.arange(online), np.diff(graph._indptr))
    met = np.zeros(graph.edge_count, np.int64)
    latest = np.full(offline, -1)  # The arrival of each vertex's last round so far.

    with chances.on_arrays() as unmatched:
        for k_min in range(counts[sizes > 0].max(initial=-1) + 1):
            raised_by = np.full(offline, online)
            for size, row in prices.items():
                js, price = np.flatnonzero((counts == k_min) & (sizes == size)), row[k_min]
                if not len(js):
                    continue
                i = everyone[starts[js] + np.arange(size)[:, None]]  # One column a round.
                repeated = (raised_by[i] < online).any() or np.bincount(i.ravel()).max() > 1
                if repeated or (latest[i] > js).any():  # Greedy makes no such rounds.
                    return None
                a[js] = chances.play_many(i) * tariff.factor
                x[i] += price.x
                alpha[i] += price.alpha
                raised_by[i] = latest[i] = js
                p[js], d[js], beta[js] = size * price.x, size * price.alpha + price.beta, price.beta
                matched = (chances.unit - unmatched[i]) * tariff.factor
                if not (
                    (matched == x[i] if tariff.balanced else matched >= x[i]).all()
                    and (x[i] == price.x_after).all()
                    and (alpha[i] == price.alpha_after).all()
                    and min(price.alpha, price.beta) >= 0
                ):
                    return None
            raised = np.flatnonzero(raised_by[graph._indices] <= arrival)
            met[raised] = alpha[graph._indices[raised]]
    a, p, d = np.cumsum([a, p, d], axis=1)
    ordered = (a == p) & (p == d) if tariff.balanced else (a >= p) & (p >= d)
    if not (ordered.all() and (met + beta[arrival] >= tariff.ratio).all()):
        return None
    ledger = Ledger(tariff, chances)
    ledger.x, ledger.alpha, ledger.beta = x.tolist(), alpha.tolist(), beta.tolist()
    ledger.primal, ledger.dual = int(p[-1]), int(d[-1])
    return ledger
