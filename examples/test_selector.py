"""Testing a selector in your own pytest suite. Hypothesis shrinks any violation."""

from hypothesis import given, settings
from selector import repaired

from zadim_exact import find_violation
from zadim_exact.strategies import pair_sequences


@settings(deadline=None, derandomize=True)
@given(pair_sequences(max_rounds=12))
def test_repaired_meets_the_papers_bound(pairs):
    assert find_violation(pairs, selector=repaired, gamma="1/16") is None
