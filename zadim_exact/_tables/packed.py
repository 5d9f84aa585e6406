"""The bytes of a user's file, unpacked if their content shows that they are compressed."""

import io
import re
from importlib import import_module
from typing import IO

from zadim_exact._errors import InputError, LimitError, ZadimError
from zadim_exact._files import PathLike, display_name, read_bytes, read_past

_SIGNATURES = {
    "gzip": rb"\x1f\x8b",
    "bz2": rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)",
    "lzma": rb"\xfd7zXZ\x00",
    "zipfile": rb"PK\x03\x04|PK\x05\x06",
}
# Folders, and what macOS adds to an archive.
_NO_CONTENT = re.compile(r"__MACOSX/.*|(?:.*/)?(?:\.DS_Store)?")
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}


def read_unpacked(path: PathLike, *, limit: int) -> bytes:
    """The content of a file, or of `-`, out of gzip, bzip2, xz or a zip of one file.

    `limit` bounds both the stored and the unpacked bytes.
    """
    return unpack(read_bytes(path, limit=limit), display_name(path), limit=limit)


def unpack(data: bytes, name: str, *, limit: int) -> bytes:
    """What the compressed bytes of the file `name` hold. Other bytes stay as they are.

    >>> import gzip
    >>> unpack(gzip.compress(b"a b"), "edges.gz", limit=3), unpack(b"a b", "edges", limit=3)
    (b'a b', b'a b')
    """
    module = next((module for module, start in _SIGNATURES.items() if re.match(start, data)), None)
    if module is None:
        return data
    packed = io.BytesIO(data)
    try:
        # Python can be built without bz2 or lzma, so each is imported only when a file needs it.
        opened = (
            _only_file(packed, name) if module == "zipfile" else import_module(module).open(packed)
        )
        with opened as stream:
            unpacked = read_past(stream, limit)
    except (ZadimError, MemoryError):
        raise
    except Exception as error:  # Each library has errors of its own for damaged data.
        kind = "a workbook or a zip archive" if module == "zipfile" else "compressed"
        raise InputError(
            f"{name}: this file is {kind}, but cannot be unpacked ({error}); fetch it again, or "
            "unpack it yourself"
        ) from None
    if len(unpacked) > limit:
        raise LimitError(
            f"{name}: unpacks to more than the limit of {limit:,} bytes for this kind of file"
        )
    return unpacked


def _only_file(packed: IO[bytes], name: str) -> IO[bytes]:
    import zipfile

    archive = zipfile.ZipFile(packed)
    files = [each for each in archive.namelist() if not _NO_CONTENT.fullmatch(each)]
    if _OFFICE_PARTS.intersection(files):
        raise InputError(
            f"{name}: this file is a workbook or another Office file; save the sheet as CSV"
        )
    if len(files) != 1:
        some = f", such as {files[0][:50]!r} and {files[1][:50]!r}" if files else ""
        raise InputError(
            f"{name}: this zip archive holds {len(files):,} files{some}; unpack the one to read"
        )
    return archive.open(files[0])
