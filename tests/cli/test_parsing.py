"""Values that skip Typer's conversion are the ones that it would give."""

import subprocess
import sys

import pytest
import typer.main

from zadim_exact._cli import commands, parsing


def parsed(arguments):
    name, *rest = arguments.split()
    command = typer.main.get_command(commands.application([name])).commands[name]
    try:
        return command.make_context(name, rest).params
    except Exception as error:
        return type(error), str(error)


@pytest.mark.parametrize(
    "arguments",
    [
        *commands._COMMANDS,
        *(f"{name} word --json" for name in commands._COMMANDS),
        "lp --file - -o a.json -o b.v --kmax 7 --max-work 12",
        "lp --file= --weighted",
        "lp --max-work many",
        "prob - --no-header --seed 0 --element a",
        "verify lemma-9 lemma-10 --k 6",
    ],
)
def test_a_command_gets_what_typer_would_give_it(monkeypatch, arguments):
    quick = parsed(arguments)
    monkeypatch.setattr(parsing, "_sparing", lambda parameters, function: parameters)
    assert parsed(arguments) == quick


def test_a_command_without_numbers_loads_no_pydantic():
    code = (
        "import atexit, sys; from zadim_exact._cli.app import main;"
        "atexit.register(lambda: print('pydantic' in sys.modules));"
        "main(['lp', '--kmax', '30', '--json'])"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (result.returncode, result.stdout[-6:]) == (0, "False\n")
