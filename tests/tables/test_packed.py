import bz2
import gzip
import io
import lzma
import zipfile

import pytest

from zadim_exact._errors import InputError, LimitError
from zadim_exact._tables.packed import read_unpacked, unpack


def zipped(content, names=("data/", "data/edges.txt", "__MACOSX/._edges.txt", ".DS_Store")):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, content)
    return packed.getvalue()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, zipped]


@pytest.mark.parametrize("pack", [*PACKERS, bytes])
@pytest.mark.parametrize("content", [b"", b"BZh1 2\nPK 3\n"])
def test_the_content_decides_and_not_the_name(tmp_path, pack, content):
    (tmp_path / "edges.gz").write_bytes(pack(content))
    assert read_unpacked(tmp_path / "edges.gz", limit=1000) == content


@pytest.mark.parametrize("pack", PACKERS)
def test_the_limit_counts_unpacked_bytes(pack):
    packed = pack(bytes(100_000))
    assert len(unpack(packed, "file", limit=100_000)) == 100_000
    with pytest.raises(LimitError, match="unpacks to more than the limit of 99,999 bytes"):
        unpack(packed, "file", limit=99_999)


@pytest.mark.parametrize("pack", PACKERS)
def test_a_file_that_is_cut_short_is_refused(pack):
    with pytest.raises(InputError, match="cannot be unpacked"):
        unpack(pack(b"1 2\n" * 100)[:-5], "file", limit=1000)


@pytest.mark.parametrize("pack", PACKERS[:3])
def test_joined_streams_are_read_whole(pack):
    assert unpack(pack(b"1 2\n") + pack(b"3 4\n"), "file", limit=8) == b"1 2\n3 4\n"


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["a.txt", "b.txt"], "2 files, such as 'a.txt' and 'b.txt'"),
        ([], "0 files"),
        (["[Content_Types].xml", "xl/workbook.xml"], "workbook"),
    ],
)
def test_a_zip_must_hold_one_file(names, message):
    with pytest.raises(InputError, match=message):
        unpack(zipped(b"1 2", names), "file", limit=1000)
