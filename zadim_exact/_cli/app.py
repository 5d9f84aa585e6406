"""The `zadim` program: its commands, and how errors become exit codes."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from zadim_exact._cli.render import printable, say
from zadim_exact._errors import ZadimError

# Each is a module of this package with a function `command`.
_COMMANDS = ("verify", "prob", "lp", "check", "match", "instance", "search", "plot")


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"zadim {version('zadim_exact')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Settle claims about online correlated selection and matching in exact arithmetic.

    Exit codes: 0 done, and the claim holds; 1 refuted or invalid; 2 bad input or past a limit.
    """


def _application(arguments: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in [name for name in _COMMANDS if name in arguments[:1]] or _COMMANDS:
        command = import_module(f"zadim_exact._cli.{name}").command
        app.command(name, short_help=(command.__doc__ or "").split("\n")[0])(command)
    return app


def _fail(message: str) -> NoReturn:
    print("error:", "\n".join(map(printable, message.split("\n"))), file=sys.stderr)
    sys.exit(2)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run `zadim` and exit. With ZADIM_DEBUG set, a bug shows its traceback."""
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    # A large graph or search holds millions of objects and no cycles: collect less often.
    gc.set_threshold(100_000)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _application(arguments)(arguments, prog_name="zadim")
    except ZadimError as error:
        _fail(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
    except MemoryError:
        _fail("out of memory; try a smaller input or a lower --max-work")
    except OSError as error:
        _fail(str(error))
    except Exception as error:
        if os.environ.get("ZADIM_DEBUG"):
            raise
        _fail(f"a bug in zadim ({type(error).__name__}: {error}); ZADIM_DEBUG=1 shows where")
