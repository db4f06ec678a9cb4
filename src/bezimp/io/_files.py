"""Bytes in and out: size limits, text encodings and atomic writes."""

import codecs
import gzip
import io
import os
import secrets
import shutil
import stat
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]

MOST_BYTES = 256 * 2**20
_GZIP_MARK = b"\x1f\x8b"

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """Says in each ValueError where it arose. It takes microseconds, so a loop over curves has a `try` of its own."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from error.__cause__


def check_size(size: int, limit: int = MOST_BYTES) -> None:
    if size > limit:
        raise ValueError(f"the file is larger than the limit of {limit >> 20} MiB")


def read_stream(stream: BinaryIO) -> bytes:
    data = bytearray()
    while chunk := stream.read(2**20):
        data += chunk
        check_size(len(data))
    return bytes(data)


def read_bytes(path: PathLike) -> bytes:
    with errors_at(os.fspath(path)), open(path, "rb") as stream:
        check_size(os.fstat(stream.fileno()).st_size)
        return read_stream(stream)


def unzipped(data: bytes) -> bytes:
    """The data unpacked, or as it is if gzip did not pack it."""
    if not data.startswith(_GZIP_MARK):
        return data
    try:
        return read_stream(gzip.GzipFile(fileobj=io.BytesIO(data)))  # type: ignore[arg-type]
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"the compressed data is damaged ({error})") from None


def unicode_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark or UTF-16's zero bytes give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    return None if max(even, odd) <= len(data[:400]) // 4 else "utf-16-le" if odd > even else "utf-16-be"


def decode(data: bytes, *, legacy: bool) -> str:
    """The text. With `legacy`, bytes that are not UTF-8 are Windows-1252: digits are the same in every code page."""
    encoding = unicode_encoding(data)
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff")
    except UnicodeDecodeError as error:
        if encoding or not legacy:
            raise ValueError(f"byte {error.start} is not valid {error.encoding}; save the file as UTF-8") from None
    return data.decode("cp1252", errors="replace")


def write_atomically(path: PathLike, data: bytes) -> None:
    """A reader sees the old file or the whole new one. A device or a pipe is simply written to."""
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as stream:
            stream.write(data)
        return
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".bezimp-{secrets.token_hex(8)}.tmp")
    try:
        with open(temporary, "xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if os.path.exists(target):
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if os.path.exists(temporary):
            if os.name == "nt":  # Windows refuses to remove a read-only file.
                os.chmod(temporary, stat.S_IWRITE)
            os.remove(temporary)
