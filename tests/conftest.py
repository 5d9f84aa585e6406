import io
import json
import os
import shutil
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from zadim_exact._cli.app import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("thorough", deadline=None, max_examples=2000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def zadim(capsys, monkeypatch):
    """Run the command line in this process. A bug raises instead of exiting 2."""
    monkeypatch.setenv("ZADIM_DEBUG", "1")

    def run(*arguments, stdin=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def program():
    """Find an optional program. Without it the test skips, or fails if ZADIM_NO_SKIPS is set."""

    def find(name, package):
        if path := shutil.which(name):
            return path
        reason = f"{name} is not installed (Debian package {package})"
        return pytest.fail(reason) if os.environ.get("ZADIM_NO_SKIPS") else pytest.skip(reason)

    return find
