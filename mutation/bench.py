"""Running tests on a mutant, in a fork of a process that has already collected them."""

import builtins
import functools
import gc
import importlib
import mmap
import os
import pickle
import resource
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Any

import pytest
from _pytest.runner import runtestprotocol

from mutation.mutants import Mutant
from mutation.operators import HELPERS

MAX_MEMORY = 4 * 2**30
PASSED, FAILED, BROKEN = 0, 1, 3


class BenchError(Exception):
    """Nothing can be said about the mutants."""


@dataclass
class Profile:
    """What a test does on the unchanged code."""

    seconds: float
    lines: set[tuple[str, int]]


class Bench:
    def __init__(self, tests: list[pytest.Item], files: set[Path]) -> None:
        self.tests = tests
        self.files = set(map(str, files))
        self.running = mmap.mmap(-1, 8)  # Shared with each fork: the number of its current test.
        self.killers: dict[str, list[int]] = defaultdict(list)

        self.profiles, modules = self._profile_in_a_fork()
        for module in modules:  # What the tests import late would be imported for each mutant.
            with suppress(Exception):
                importlib.import_module(module)
        self.tests_at: dict[tuple[str, int], set[int]] = defaultdict(set)
        for number, profile in enumerate(self.profiles):
            for line in profile.lines:
                self.tests_at[line].add(number)
        self.functions: dict[str, list[FunctionType]] = defaultdict(list)
        for thing in gc.get_objects():
            if type(thing) is FunctionType and thing.__code__.co_filename in self.files:
                self.functions[thing.__code__.co_filename].append(thing)
        for cache in _caches():
            cache.cache_clear()
        gc.freeze()

    def judge(self, mutant: Mutant, most_seconds: float) -> str:
        """One of killed, timeout, survived and unreached. No test starts after `most_seconds`."""
        path = str(mutant.path)
        reaching = set().union(*(self.tests_at[path, line] for line in mutant.reached_by))
        if not reaching:
            return "unreached"
        # A test that has killed a mutant of this function is likely to kill the next.
        killers = self.killers[mutant.function]
        order = sorted(reaching, key=lambda n: self.profiles[n].seconds / 50 ** (n in killers))
        code = compile(mutant.source, path, "exec")
        status = _in_a_fork(lambda: self._try(mutant, code, order, most_seconds))
        if status == BROKEN:
            raise BenchError(f"could not plant {mutant.name}")
        if status == PASSED:
            return "survived"
        killers.append(self._current())
        return "timeout" if status in (-signal.SIGPROF, -signal.SIGALRM) else "killed"

    def _try(self, mutant: Mutant, code: CodeType, order: list[int], most_seconds: float) -> int:
        vars(builtins).update(HELPERS)
        _plant(mutant, code, self.functions[str(mutant.path)])
        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
        start = time.process_time()
        for number in order:
            if time.process_time() - start > most_seconds:
                break
            # The limit is on CPU time, so that load kills no mutant. The clock only ends a wait.
            seconds = 0.5 + 3 * self.profiles[number].seconds
            signal.setitimer(signal.ITIMER_PROF, seconds)
            signal.setitimer(signal.ITIMER_REAL, 30 + 10 * seconds)
            self._run(number)
        return PASSED

    def _run(self, number: int) -> None:
        """Run one test. If it fails, `StopAtFailure` ends this fork."""
        self.running[:] = number.to_bytes(8, "big")
        # With a next test named, pytest keeps the fixtures of the session.
        runtestprotocol(self.tests[number], log=False, nextitem=self.tests[number].session)

    def _current(self) -> int:
        return int.from_bytes(self.running[:], "big")

    def _profile_in_a_fork(self) -> Any:
        result = Path("profiles.pickle").resolve()

        def profile_all() -> int:
            caches = _caches()
            profiles = [self._profile(number, caches) for number in range(len(self.tests))]
            result.write_bytes(pickle.dumps((profiles, list(sys.modules))))
            return PASSED

        if _in_a_fork(profile_all) != PASSED:
            raise BenchError(f"{self.tests[self._current()].nodeid} fails on the unchanged code")
        return pickle.loads(result.read_bytes())

    def _profile(self, number: int, caches: list[Any]) -> Profile:
        lines = set()

        def on_line(frame: FrameType, event: str, argument: object) -> Any:
            lines.add((frame.f_code.co_filename, frame.f_lineno))
            return on_line

        def on_call(frame: FrameType, event: str, argument: object) -> Any:
            return on_line if frame.f_code.co_filename in self.files else None

        for cache in caches:
            cache.cache_clear()
        start = time.process_time()
        sys.settrace(on_call)
        self._run(number)
        sys.settrace(None)
        return Profile(time.process_time() - start, lines)


class StopAtFailure:
    """A pytest plugin. Wording a failure would take longer than most tests do."""

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(FAILED)


def _caches() -> list[Any]:
    """The package's memoised functions, whose old answers would hide a mutant."""
    memoised = type(functools.cache(len))
    return [
        thing
        for thing in gc.get_objects()
        if type(thing) is memoised and str(thing.__module__).startswith("zadim_exact")
    ]


def _plant(mutant: Mutant, module: CodeType, functions: list[FunctionType]) -> None:
    """Give the function, and the closures that it has already made, the mutant's code."""
    changed = {(code.co_qualname, code.co_firstlineno): code for code in _nested(module)}
    planted = False
    for function in functions:
        old = function.__code__
        new = changed.get((old.co_qualname, old.co_firstlineno))
        if new is not None and new.co_freevars == old.co_freevars:
            function.__code__ = new
            planted |= old.co_qualname == mutant.function
    # A mutant that drops `super()` has other free variables, and its method cannot take it.
    if not planted and "super()" not in mutant.was:
        raise BenchError


def _nested(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)


def _in_a_fork(task: Callable[[], int]) -> int:
    """The exit status of the task. It is silent, and whatever it starts ends with it."""
    sys.stdout.flush()
    pid = os.fork()
    if pid == 0:
        status = BROKEN
        try:
            os.setsid()
            nowhere = os.open(os.devnull, os.O_RDWR)
            for stream in (0, 1, 2):
                os.dup2(nowhere, stream)
            status = task()
        except (KeyboardInterrupt, MemoryError):  # These pass through pytest.
            status = FAILED
        finally:
            os._exit(status)
    try:
        os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)  # Until it is reaped, its id stays ours.
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
