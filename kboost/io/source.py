"""The bytes behind a path, an upload or pasted text, with any archive unpacked."""

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeAlias

from kboost.model import limits
from kboost.model.errors import InputError
from kboost.text.names import listed

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]
"""Only `str` and paths ever touch the disk. Pass what a visitor sent as bytes or a file object."""

ARCHIVE_ERRORS = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)
CHUNK = 1 << 22
_STREAMS: dict[str, tuple[bytes, Any]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^/.]|readme|licen[sc]e|meta\.|thumbs\.db)", re.I)
_NETWORK_NAME = re.compile(
    r"(^|/)out\.|(?<!knowl)edge|links|\.(graphml|gexf|gml|net|mtx|sif|dot|gv|cyjs)$", re.I
)
Members: TypeAlias = Mapping[str, Callable[[], bytes]]
"""An archive's data files by name, each unpacked only when it is called."""
Picker: TypeAlias = Callable[[Members], str | None]


@dataclass
class Content:
    data: bytes
    name: str = ""  # the file's name, where it has one
    notes: list[str] = field(default_factory=list)
    beside: Members = field(default_factory=dict)  # the other files of its archive

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    def zip_members(self) -> list[str]:
        if not self.data.startswith(b"PK\x03\x04") and not self.data.startswith(b"PK\x05\x06"):
            return []
        with archive_errors("zip"), zipfile.ZipFile(io.BytesIO(self.data)) as archive:
            _check_unpacked(sum(member.file_size for member in archive.infolist()))
            return archive.namelist()


def source_name(source: object) -> str:
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "")
    if not isinstance(name, str | os.PathLike) or "\n" in str(name):
        return ""
    return Path(name).name


@contextmanager
def errors_of(source: object) -> Iterator[None]:
    """Put the file's name in front of any message about its content."""
    try:
        yield
    except InputError as error:
        name = source_name(source)
        if not name or name in str(error).split(": ")[0]:
            raise
        raise InputError(f"{name}: {error}") from None


@contextmanager
def archive_errors(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except ARCHIVE_ERRORS as error:
        raise InputError(f"The {kind} file is damaged or cut short ({error}).") from None


def named_like_a_network(members: Members) -> str | None:
    found = [name for name in members if _NETWORK_NAME.search(PurePosixPath(name).name)]
    found = found or [name for name in members if _NETWORK_NAME.search(name)]
    return found[0] if len(found) == 1 else None


def load(source: Source, pick: Picker = named_like_a_network) -> Content:
    """The content, unpacked. Workbooks and scenarios are zip files too, and stay packed.

    `pick` chooses among the files of an archive that holds several.
    """
    content = Content(raw_bytes(source), source_name(source))
    for _ in range(limits.ARCHIVE_DEPTH + 1):
        if not content.data:
            raise InputError("The file is empty.")
        if not _unpack(content, pick):
            return content
    raise InputError(f"Archives nest deeper than kboost's limit of {limits.ARCHIVE_DEPTH}.")


def raw_bytes(source: Any) -> bytes:
    if isinstance(source, str) and "\n" in source:
        source = io.StringIO(source)
    if isinstance(source, str | os.PathLike):
        return _file_bytes(Path(os.path.expanduser(source)))
    if hasattr(source, "getvalue"):  # an upload may have been read before
        source = source.getvalue()
    elif hasattr(source, "read"):
        try:
            source = _read_at_most(source, limits.FILE_BYTES)
        except ARCHIVE_ERRORS as error:
            raise InputError(f"The file cannot be read ({error}).") from None
    if isinstance(source, str):
        source = source.encode("utf-8", "replace")
    if not isinstance(source, bytes | bytearray | memoryview):
        raise InputError(f"Expected a path, bytes or an open file, not {type(source).__name__}.")
    limits.check_limit(len(source), limits.FILE_BYTES, "bytes in the file")
    return bytes(source)


def _file_bytes(path: Path) -> bytes:
    try:
        limits.check_limit(path.stat().st_size, limits.FILE_BYTES, "bytes in the file")
        with path.open("rb") as file:
            return raw_bytes(file)
    except FileNotFoundError:
        raise InputError(f"There is no file {str(path)!r}.") from None
    except OSError as error:
        raise InputError(f"Cannot read {str(path)!r}: {error.strerror}.") from None


def _read_at_most(stream: IO[Any], most: int) -> bytes:
    """Everything, or a little over `most` bytes."""
    buffer = io.BytesIO()
    while buffer.tell() <= most and (chunk := stream.read(CHUNK)):
        buffer.write(chunk.encode("utf-8", "replace") if isinstance(chunk, str) else chunk)
    return buffer.getvalue()


def _check_unpacked(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        raise InputError(f"It unpacks to more than the limit of {limits.UNPACKED_BYTES:,} bytes.")


def _unpack_stream(data: bytes, opener: Any) -> bytes:
    """These formats state no size to trust, so a large one is measured before it is kept."""
    with opener(io.BytesIO(data)) as stream:
        start = _read_at_most(stream, min(limits.UNPACKED_BYTES, max(CHUNK, 20 * len(data))))
        size = len(start)
        while size <= limits.UNPACKED_BYTES and (chunk := stream.read(CHUNK)):
            size += len(chunk)
    _check_unpacked(size)
    if size == len(start):
        return start
    with opener(io.BytesIO(data)) as stream:
        return _read_at_most(stream, size)


def _unpack(content: Content, pick: Picker) -> bool:
    """Take off one layer, if there is one."""
    data = content.data
    for kind, (magic, opener) in _STREAMS.items():
        if re.match(magic, data):
            with archive_errors(kind):
                content.data = _unpack_stream(data, opener)
            content.name = re.sub(r"\.(gz|bz2|xz)$", "", content.name, flags=re.I)
            content.notes.append(f"Unpacked from {kind}.")
            return True
    if data[257:263] in (b"ustar\0", b"ustar "):
        with archive_errors("tar"), tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
            names, read = [member.name for member in tar if member.isfile()], _tar_member
    else:
        names, read = content.zip_members(), _zip_member
        if not names or {"[Content_Types].xml", "scenario.json", "mimetype"} & set(names):
            return False
    files = [name for name in names if not name.endswith("/") and not _CLUTTER.search(name)]
    if not files:
        raise InputError("The archive holds no data file.")
    members = {name: partial(read, data, name) for name in files}
    if (name := pick(members) if files[1:] else files[0]) is None:
        shown = listed(files, 5)
        raise InputError(f"The archive holds several files ({shown}). Unpack it and choose one.")
    content.data, content.name = members.pop(name)(), PurePosixPath(name).name
    content.beside = members
    content.notes.append(f"Unpacked {content.name!r} from the archive.")
    return True


def _tar_member(data: bytes, name: str) -> bytes:
    with archive_errors("tar"), tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
        member = tar.getmember(name)
        _check_unpacked(member.size)
        stream = tar.extractfile(member)
        return stream.read() if stream else b""


def _zip_member(data: bytes, name: str) -> bytes:
    with archive_errors("zip"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.read(name)
