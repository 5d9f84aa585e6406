from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from zadim_exact import InputError, LimitError, f
from zadim_exact._bounds import NAMED, SEMI, recurrence
from zadim_exact._closed_forms import derive_recurrence, k


@given(st.fractions(0, 1, max_denominator=100))
def test_doubling_is_the_plain_recurrence(gamma):
    plain = [1, 1]
    while len(plain) < 40:
        plain.append(plain[-1] - gamma * plain[-2])
    assert [f(n, gamma) for n in range(40)] == plain
    assert recurrence(gamma).values(40) == [Fraction(x, 2**n) for n, x in enumerate(plain)]


def test_elimination_gives_the_papers_recurrence():
    derived = derive_recurrence()
    assert (derived.one_back, derived.two_back) == (1, sympy.Rational(-1, 16))
    assert derive_recurrence(sympy.Rational(1, 3)).two_back == sympy.Rational(-1, 9)


def test_the_closed_form_holds_for_all_k_and_matches_the_numbers():
    derived = derive_recurrence()
    form = derived.closed_form()
    assert derived.is_solved_by(form)
    for n in (*range(12), 40):
        assert sympy.expand(form.subs(k, n)) == sympy.Rational(f(n))


def test_a_wrong_closed_form_is_rejected():
    derived = derive_recurrence()
    assert not derived.is_solved_by(2 * derived.closed_form())
    assert not derived.is_solved_by(derived.closed_form() + k * (k - 1))


def test_named_bounds():
    assert {name: bound(3) for name, bound in NAMED.items()} == {
        "ocs": Fraction(7, 64),
        "independent": Fraction(1, 8),
        "perfect": 0,
        "semi": Fraction(1, 128),
    }
    with pytest.raises(LimitError):
        SEMI(60)
    with pytest.raises(InputError):
        recurrence("-1/16")
    with pytest.raises(TypeError):
        f(3, 0.0625)
