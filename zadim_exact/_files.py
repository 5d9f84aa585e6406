"""Reading a file within a size limit, and writing one whole or not at all."""

import errno
import io
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeAlias

from zadim_exact._errors import InputError, LimitError

PathLike: TypeAlias = str | os.PathLike[str]

_CHUNK = 1 << 20


def display_name(path: PathLike) -> str:
    """How messages name the file."""
    return "standard input" if path == "-" else os.fspath(path)


def read_bytes(path: PathLike, *, limit: int) -> bytes:
    """The content of a file, or of standard input for `-`, if it has at most `limit` bytes."""
    name = display_name(path)
    try:
        if path == "-":
            return _read_within(sys.stdin.buffer, name, limit)
        with open(path, "rb") as stream:
            return _read_within(stream, name, limit, os.fstat(stream.fileno()).st_size)
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror}); check the path") from None


def _read_within(stream: IO[bytes], name: str, limit: int, size: int = 0) -> bytes:
    if size <= limit and len(data := read_past(stream, limit)) <= limit:
        return data
    raise LimitError(f"{name}: larger than the limit of {limit:,} bytes for this kind of file")


def read_past(stream: IO[bytes], limit: int) -> bytes:
    """The stream to its end, or to one byte past `limit`, in chunks: `read(n)` reserves n bytes."""
    data = io.BytesIO()
    while chunk := stream.read(min(_CHUNK, limit + 1 - data.tell())):
        data.write(chunk)
    return data.getvalue()


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one as it was."""
    data = content.encode() if isinstance(content, str) else content
    with _writing(path):
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # A device or pipe must be written to, not replaced.
        else:
            _replace(Path(os.path.realpath(path)), data)


def require_writable(*paths: PathLike | None) -> None:
    """Refuse before a long computation what `write_whole` would refuse after it."""
    for path in filter(None, paths):
        with _writing(path):
            if os.path.isdir(path):
                raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
            if os.path.isfile(path) or not os.path.exists(path):
                (draft := _draft_of(Path(os.path.realpath(path)))).touch()
                draft.unlink()


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{os.fspath(path)}: cannot be written ({error.strerror}); choose another path"
        ) from None


def _draft_of(target: Path) -> Path:
    return target.with_name(f".zadim-{secrets.token_hex(8)}.tmp")


def _replace(target: Path, data: bytes) -> None:
    draft = _draft_of(target)
    try:
        draft.write_bytes(data)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def refuse_overwrite(source: PathLike, *outputs: PathLike | None) -> None:
    """Stop before an output would replace the input that it is computed from."""
    for output in filter(None, outputs):
        if os.path.isfile(output) and os.path.isfile(source) and os.path.samefile(source, output):
            raise InputError(f"{os.fspath(output)}: this is the input file; choose another name")
