"""The checker as a program. Exit 1 means invalid, and nothing else."""

import json
import os
import subprocess
import sys

import pytest
from corruption import FIXTURES, changed, fixture

from zadim_exact import checker

VALID = str(FIXTURES / "v1-ratio-lp.json")
COMMAND = [sys.executable, "-I", "-S", checker.__file__]


def test_the_answer_as_text_and_as_json(tmp_path, capsys):
    statement, invalid = checker.check(fixture("ratio-lp")), tmp_path / "invalid.json"
    invalid.write_bytes(changed(fixture("ratio-lp"), {"version": 0}))
    for path, code, text, answer in [
        (VALID, 0, f"valid: {statement}", [True, statement, None]),
        (str(invalid), 1, "invalid: version must be 1", [False, None, "version must be 1"]),
    ]:
        assert (checker.main([path]), *capsys.readouterr()) == (code, f"{text}\n", "")
        assert checker.main([path, "--json"]) == code
        answer = dict(zip(["valid", "statement", "reason"], answer, strict=True))
        assert capsys.readouterr().out == json.dumps(answer, indent=1) + "\n"


def test_help(capsys):
    with pytest.raises(SystemExit):
        checker.main(["--help"])
    text = " ".join(capsys.readouterr().out.split())
    assert " [--max-work N] certificate Check a certificate and print what it proves. " in text
    assert "- for standard input" in text
    assert "--json print one JSON object" in text


def test_standard_input(monkeypatch):
    def open_standard_input(file, mode):
        return open({0: VALID}[file], mode)

    monkeypatch.setattr(checker, "open", open_standard_input, raising=False)
    assert checker.main(["-"]) == 0


def test_limits_give_no_verdict(capsys, monkeypatch):
    assert checker.main([VALID, "--max-work", "5"]) == 2
    way_out = "past the limit of 5 steps of work; --max-work N lifts it"
    assert capsys.readouterr() == ("", f"error: {VALID}: {way_out}\n")
    size = len(fixture("ratio-lp"))
    monkeypatch.setattr(checker, "MAX_BYTES", size)
    assert checker.main([VALID, "--max-work", "1000"]) == 0
    monkeypatch.setattr(checker, "MAX_BYTES", size - 1)
    assert checker.main([VALID]) == 2
    assert f"limit of {size - 1} bytes" in capsys.readouterr().err
    monkeypatch.setattr(checker, "MAX_BYTES", size // 2 + 1)
    assert checker.main([VALID, "--max-work", str(2 * checker.MAX_WORK)]) == 0
    assert checker.main([VALID, "--max-work", str(checker.MAX_WORK + 1)]) == 2


def test_an_oversized_file_is_not_read_to_its_end(monkeypatch):
    monkeypatch.setattr(checker, "MAX_BYTES", 10)
    lengths = []
    monkeypatch.setattr(checker, "check", lambda data, max_work: lengths.append(len(data)))
    checker.main([VALID])
    assert lengths == [11]


@pytest.mark.parametrize(
    ("error", "code", "text"),
    [
        (ZeroDivisionError("é"), 2, "could not finish: ZeroDivisionError('\\xe9')"),
        (MemoryError(), 2, "out of memory"),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_a_crash_is_no_verdict(monkeypatch, capsys, error, code, text):
    def crash(data, max_work):
        raise error

    monkeypatch.setattr(checker, "check", crash)
    assert checker.main([VALID]) == code
    out, err = capsys.readouterr()
    assert not out
    assert text in err


class Refusing:
    def __init__(self, error):
        self.error = error

    def write(self, text):
        raise self.error


class FailingLate:
    def write(self, text):
        pass

    def flush(self):
        raise BrokenPipeError


def test_streams_that_fail(monkeypatch, capsys):
    for stream in (None, Refusing(BrokenPipeError), Refusing(UnicodeError)):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stderr", stream)
            assert checker.main(["missing.json"]) == 2
        assert capsys.readouterr() == ("", "")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", FailingLate())
        assert checker.main([VALID]) == 2


@pytest.mark.parametrize("buffering", [[], ["-u"]])
@pytest.mark.parametrize("arguments", [[VALID], ["missing.json"], ["--unknown"]])
def test_closed_pipes(arguments, buffering):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, *buffering, *COMMAND[1:], *arguments]
    code = subprocess.run(command, stdout=writing, stderr=writing).returncode
    os.close(writing)
    assert code == 2


@pytest.mark.parametrize(("argument", "code"), [(VALID, 0), ("-", 2), ("missing-é.json", 2)])
def test_closed_streams(program, argument, code):
    command = [program("bash", "bash"), "-c", '"$@" <&- >&- 2>&-', "bash", *COMMAND, argument]
    assert subprocess.run(command).returncode == code
