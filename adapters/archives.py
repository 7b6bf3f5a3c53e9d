"""Reads the files in a folder or in nested archives, within limits and without unpacking."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from schemas.findings import InputError

MIB = 2**20
MAX_FILE_BYTES = 1024 * MIB
MAX_TOTAL_BYTES = 4096 * MIB
MAX_FILES = 10_000
MAX_NESTING = 5
# Real models shrink 5 to 50 times. An archive may always grow to the floor.
MAX_GROWTH = 200
GROWTH_FLOOR_BYTES = 64 * MIB

OFFICE_MARK = "[Content_Types].xml"
_SNIFFED_BYTES = 4096
_ZIP_MARK = b"PK\x03\x04"
_ARCHIVE_FAULTS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError)

Wanted = Callable[[str, bytes], bool]
"""Whether to read a file, from its name and its first bytes."""


@dataclass
class _Allowance:
    """What may still be read."""

    total_bytes: int
    files: int
    growth_bytes: int = 0

    def take(self, name: str, size: int) -> None:
        self.total_bytes -= size
        self.files -= 1
        if size > MAX_FILE_BYTES:
            raise _too_large(name, f"It holds {size // MIB} MiB; the limit is {MAX_FILE_BYTES // MIB} MiB.")
        if self.total_bytes < 0:
            raise _too_large(name, f"With it the model passes the limit of {MAX_TOTAL_BYTES // MIB} MiB.")
        if self.files < 0:
            raise _too_large(name, f"With it the model passes the limit of {MAX_FILES} files.")

    def take_archive(self, name: str, size: int) -> None:
        self.take(name, size)
        self.growth_bytes = max(GROWTH_FLOOR_BYTES, MAX_GROWTH * size)

    def unpack(self, name: str, size: int) -> None:
        self.take(name, size)
        self.growth_bytes -= size
        if self.growth_bytes < 0:
            raise _too_large(name, f"The archive unpacks to over the limit of {MAX_GROWTH} times its size.")


def files_at(path: Path, pattern: str = "**/*") -> list[Path]:
    """A file itself, or the files in a folder that are not hidden."""
    if not path.is_dir():
        return [path]
    found = sorted(path.glob(pattern))
    return [file for file in found if file.is_file() and not _is_hidden(file.relative_to(path).parts)]


@contextmanager
def opened(file: Path) -> Iterator[io.BufferedReader]:
    """A file to read, whose faults are the user's to mend."""
    try:
        with file.open("rb") as stream:
            yield stream
    except OSError as error:
        cause = f"It cannot be read: {error.strerror}."
        raise InputError.of("unreadable_file", cause, "Check the path.", file=str(file)) from None


def head_of(file: Path) -> bytes:
    """Enough of a file to tell its format."""
    with opened(file) as stream:
        return stream.read(_SNIFFED_BYTES)


def contents(files: Iterable[Path], wanted: Wanted) -> Iterator[tuple[str, bytes]]:
    """The name and content of each wanted file. Names in archives are `outer.zip/inner.zip/file.xml`."""
    allowance = _Allowance(MAX_TOTAL_BYTES, MAX_FILES)
    for file in files:
        head = head_of(file)
        with opened(file) as stream:
            size = file.stat().st_size
            if is_archive(file.name, head):
                allowance.take_archive(str(file), size)
                yield from _from_archive(str(file), stream, allowance, wanted, depth=1)
            elif wanted(file.name, head):
                allowance.take(str(file), size)
                yield str(file), stream.read()


def member_names(file: Path) -> list[str]:
    """The names in an archive, once it has proved to be within the limits."""
    allowance = _Allowance(MAX_TOTAL_BYTES, MAX_FILES)
    with opened(file) as stream, _archive(str(file), stream) as archive:
        allowance.take_archive(str(file), file.stat().st_size)
        return [member.filename for member in _members(str(file), archive, allowance)]


@contextmanager
def _archive(name: str, stream: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(stream) as archive:
            yield archive
    except _ARCHIVE_FAULTS as error:
        cause = f"The archive is damaged or encrypted ({error})."
        raise InputError.of("bad_archive", cause, "Pack it again, with no password.", file=name) from None


def _from_archive(
    name: str, stream: IO[bytes], allowance: _Allowance, wanted: Wanted, depth: int
) -> Iterator[tuple[str, bytes]]:
    if depth > MAX_NESTING:
        raise _too_large(name, f"Archives are nested deeper than the limit of {MAX_NESTING}.")
    with _archive(name, stream) as archive:
        if OFFICE_MARK in archive.namelist():  # A document that lies beside the model.
            return
        for member in _members(name, archive, allowance):
            with archive.open(member) as packed:
                # Asking for the stated size keeps a member that lies about it from filling memory.
                content = packed.read(member.file_size)
            inner, head = f"{name}/{member.filename}", content[:_SNIFFED_BYTES]
            if is_archive(inner, head):
                yield from _from_archive(inner, io.BytesIO(content), allowance, wanted, depth + 1)
            elif wanted(inner, head):
                yield inner, content


def _members(name: str, archive: zipfile.ZipFile, allowance: _Allowance) -> list[zipfile.ZipInfo]:
    """An archive's files, all charged to the allowance before any is unpacked."""
    members = [
        member
        for member in sorted(archive.infolist(), key=lambda member: member.filename)
        if not member.is_dir() and not _is_hidden(PurePosixPath(member.filename).parts)
    ]
    for member in members:
        allowance.unpack(f"{name}/{member.filename}", member.file_size)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # zipfile cannot bound what the other methods unpack.
            cause = f"{member.filename} is packed by a method other than Deflate."
            raise InputError.of("bad_archive", cause, "Pack it as an ordinary zip file.", file=name)
    return members


def _is_hidden(parts: tuple[str, ...]) -> bool:
    return any(part == "__MACOSX" or (part.startswith((".", "~$")) and part != "..") for part in parts)


def is_archive(name: str, head: bytes) -> bool:
    """Whether a file is a zip archive, or claims to be."""
    return head.startswith(_ZIP_MARK) or (name.lower().endswith(".zip") and not is_xml("", head))


def is_xml(name: str, head: bytes) -> bool:
    """Whether a file is an RDF document, or claims to be XML."""
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    is_rdf = text.startswith(b"<") and b"RDF" in text and b"<html" not in text and b"<svg" not in text
    return is_rdf or name.lower().endswith((".xml", ".rdf"))


def _too_large(name: str, cause: str) -> InputError:
    return InputError.of("too_large", cause, "Export only the part of the grid to plan.", file=name)
