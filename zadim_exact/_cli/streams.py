"""Standard output and error that outlive their readers, as in `zadim verify all | head -1`."""

import errno
import io
import os
import sys
from typing import Any, TextIO


class _Pipe(io.FileIO):
    """Drops what nobody is left to read, so that the verdict still decides the exit code."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            closed_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
            if isinstance(error, ConnectionError) or closed_on_windows:
                return len(data)
            raise


def prepare_streams() -> None:
    """Replace the process's own two streams. Those that a caller has redirected stay."""
    if sys.stdout is sys.__stdout__:
        sys.stdout = _sturdy(sys.__stdout__)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _sturdy(sys.__stderr__)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _sturdy(stream: TextIO | None) -> TextIO:
    if stream is None:  # It was closed before the program started.
        return open(os.devnull, "w", encoding="utf-8")
    if stream.isatty():
        return stream
    stream.flush()
    pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(pipe, stream.encoding, "backslashreplace", line_buffering=True)
