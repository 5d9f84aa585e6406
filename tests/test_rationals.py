import os
import sys
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zadim_exact import InputError, LimitError
from zadim_exact._files import read_bytes, write_whole
from zadim_exact._rationals import decimal_text, exact, full_text, parse_rational, whole


@pytest.mark.parametrize("text", ["1/16", "0.0625", "6.25e-2", ".0625", " 2 / 32 ", "+625E-4"])
def test_spellings_are_read_exactly(text):
    assert parse_rational(text) == Fraction(1, 16)


@pytest.mark.parametrize(
    "text", ["", "1/0", "nan", "inf", "1e999999999", "1e-999999999", "0,5", "1/2/3", "2**3", "1_0"]
)
def test_other_text_is_refused(text):
    with pytest.raises(InputError):
        parse_rational(text)


@pytest.mark.parametrize("value", [0.5, True, None, 1j])
def test_the_api_refuses_what_is_not_a_rational(value):
    for check in (exact, whole):
        with pytest.raises(TypeError, match="size"):
            check(value, "size")


@given(st.fractions())
def test_full_text_is_str(value):
    assert full_text(value) == str(value)


def test_long_fractions_leave_the_interpreters_limit_alone():
    limit, value = sys.get_int_max_str_digits(), Fraction(3**20000, 10**9000)
    assert parse_rational(full_text(value)) == value
    assert decimal_text(Fraction(1, 10**9000)) == "1e-9000"
    assert sys.get_int_max_str_digits() == limit


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    target = tmp_path / "kept.txt"
    write_whole(target, "old")
    monkeypatch.setattr(os, "replace", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_whole(target, "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_reading_stops_at_the_limit(tmp_path):
    (path := tmp_path / "five").write_text("12345")
    assert read_bytes(path, limit=5) == b"12345"
    with pytest.raises(LimitError):
        read_bytes(path, limit=4)
