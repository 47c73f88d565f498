"""Unpacking within the size limit, which is checked as the bytes come out."""

import gzip
import io
import zipfile
import zlib
from typing import IO

from degtree_core.errors import DegtreeError
from degtree_core.io import files

GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"
_MOST_MEMBERS = 10_000


def gunzip(data: bytes) -> bytes:
    """The data as it is, unless it is in gzip."""
    if not data.startswith(GZIP):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            return _drained(stream, 0)
    except (OSError, EOFError, zlib.error):
        raise DegtreeError("its gzip data is damaged or cut short.") from None


def unzip(data: bytes) -> dict[str, bytes]:
    """The files in a zip. The sizes that it declares are not trusted."""
    members, size = {}, 0
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            # Python unpacks the other methods in one go, however large the result.
            methods = {entry.compress_type for entry in entries}
            if len(entries) > _MOST_MEMBERS or methods - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
                raise DegtreeError("it is a zip archive: unpack it first.")
            for entry in entries:
                with archive.open(entry) as stream:
                    members[entry.filename] = _drained(stream, size)
                size += len(members[entry.filename])
    except DegtreeError:
        raise
    except Exception:  # zipfile raises a dozen kinds of error for damaged data
        raise DegtreeError("it is a damaged spreadsheet or zip file.") from None
    return members


def _drained(stream: IO[bytes] | gzip.GzipFile, already: int) -> bytes:
    out = io.BytesIO()
    while chunk := stream.read(2**20):
        out.write(chunk)
        files.check_size(already + out.tell(), "what it unpacks to")
    return out.getvalue()
