"""Reads the files in a folder or in nested archives, within limits and without unpacking."""

import hashlib
import io
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any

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
    for file, packed in _within_limits(files, wanted):
        with opened(file) as stream:
            if packed:
                allowance.take_archive(str(file), file.stat().st_size)
                yield from _from_archive(str(file), stream, allowance, wanted, depth=1)
            else:
                allowance.take(str(file), file.stat().st_size)
                yield str(file), stream.read()


def _within_limits(files: Iterable[Path], wanted: Wanted) -> list[tuple[Path, bool]]:
    """The files to read, and whether each is an archive. Their listings show them to be within limits."""
    allowance, chosen = _Allowance(MAX_TOTAL_BYTES, MAX_FILES), []
    for file in files:
        head = head_of(file)
        if is_archive(file.name, head):
            allowance.take_archive(str(file), file.stat().st_size)
            with opened(file) as stream, _archive(str(file), stream) as archive:
                _members(str(file), archive, allowance)
            chosen.append((file, True))
        elif wanted(file.name, head):
            allowance.take(str(file), file.stat().st_size)
            chosen.append((file, False))
    return chosen


def check_limits(files: Iterable[Path]) -> None:
    """Refuse files that pass a limit, alone or together, without reading them."""
    _within_limits(files, lambda _name, _head: True)


def content_digest(file: Path) -> bytes:
    """SHA-256 of a file. That of an archive or workbook depends on its members, not on their packing."""
    allowance, size = _Allowance(MAX_TOTAL_BYTES, MAX_FILES), file.stat().st_size if file.is_file() else 0
    with opened(file) as stream:
        allowance.take_archive(str(file), size)
        return _digest(str(file), stream, allowance, depth=1)


def _digest(name: str, stream: Any, allowance: _Allowance, depth: int) -> bytes:
    if depth > MAX_NESTING or not stream.peek(len(_ZIP_MARK)).startswith(_ZIP_MARK):
        return hashlib.file_digest(stream, "sha256").digest()
    digest = hashlib.sha256()
    with _archive(name, stream if depth == 1 else io.BytesIO(stream.read(MAX_FILE_BYTES))) as archive:
        for member in _members(name, archive, allowance):
            if not member.filename.startswith("docProps/"):  # It says when a workbook was saved.
                with archive.open(member) as packed:
                    inner = _digest(f"{name}/{member.filename}", packed, allowance, depth + 1)
                digest.update(member.filename.encode() + inner)
    return digest.digest()


def member_names(file: Path) -> list[str]:
    """The names in an archive, once it has proved to be within the limits."""
    allowance = _Allowance(MAX_TOTAL_BYTES, MAX_FILES)
    with opened(file) as stream, _archive(str(file), stream) as archive:
        allowance.take_archive(str(file), file.stat().st_size)
        return [member.filename for member in _members(str(file), archive, allowance)]


def member_heads(file: Path) -> Iterator[tuple[str, bytes]]:
    """The name of each file in an archive, and enough of it to tell its format."""
    names = member_names(file)
    with opened(file) as stream, _archive(str(file), stream) as archive:
        for name in names:
            with archive.open(name) as packed:
                yield name, packed.read(_SNIFFED_BYTES)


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
                inner, head = f"{name}/{member.filename}", packed.read(_SNIFFED_BYTES)
                if not is_archive(inner, head) and not wanted(inner, head):
                    continue
                packed.seek(0)
                # Asking for the stated size keeps a member that lies about it from filling memory.
                content = packed.read(member.file_size)
            if is_archive(inner, head):
                yield from _from_archive(inner, io.BytesIO(content), allowance, wanted, depth + 1)
            else:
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
