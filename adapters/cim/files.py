"""Finds the XML documents in a file, a folder or nested archives, within limits and without unpacking."""

import io
import zipfile
import zlib
from collections.abc import Iterator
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

_SNIFFED_BYTES = 4096
_ZIP_MARK = b"PK\x03\x04"
_ARCHIVE_FAULTS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError)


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

    def unpack(self, name: str, size: int) -> None:
        self.take(name, size)
        self.growth_bytes -= size
        if self.growth_bytes < 0:
            raise _too_large(name, f"The archive unpacks to over the limit of {MAX_GROWTH} times its size.")


def xml_files(path: Path) -> Iterator[tuple[str, bytes]]:
    """The name and content of each XML file. Names in archives are `outer.zip/inner.zip/file.xml`."""
    allowance = _Allowance(MAX_TOTAL_BYTES, MAX_FILES)
    files = sorted(path.rglob("*")) if path.is_dir() else [path]
    for file in files:
        if file != path and (not file.is_file() or _is_hidden(file.relative_to(path).parts)):
            continue
        try:
            yield from _from_disk(file, allowance)
        except OSError as error:
            cause = f"It cannot be read: {error.strerror}."
            raise InputError.of("unreadable_file", cause, "Check the path.", file=str(file)) from None


def _from_disk(file: Path, allowance: _Allowance) -> Iterator[tuple[str, bytes]]:
    with file.open("rb") as stream:
        head, size = stream.read(_SNIFFED_BYTES), file.stat().st_size
        stream.seek(0)
        if _is_archive(file.name, head):
            allowance.take(str(file), size)
            allowance.growth_bytes = max(GROWTH_FLOOR_BYTES, MAX_GROWTH * size)
            yield from _from_archive(str(file), stream, allowance, depth=1)
        elif _is_xml(file.name, head):
            allowance.take(str(file), size)
            yield str(file), stream.read()


def _from_archive(
    name: str, stream: IO[bytes], allowance: _Allowance, depth: int
) -> Iterator[tuple[str, bytes]]:
    if depth > MAX_NESTING:
        raise _too_large(name, f"Archives are nested deeper than the limit of {MAX_NESTING}.")
    try:
        with zipfile.ZipFile(stream) as archive:
            for member in _members(name, archive, allowance):
                with archive.open(member) as packed:
                    # Asking for the stated size keeps a member that lies about it from filling memory.
                    content = packed.read(member.file_size)
                inner, head = f"{name}/{member.filename}", content[:_SNIFFED_BYTES]
                if _is_archive(inner, head):
                    yield from _from_archive(inner, io.BytesIO(content), allowance, depth + 1)
                elif _is_xml(inner, head):
                    yield inner, content
    except _ARCHIVE_FAULTS as error:
        cause = f"The archive is damaged or encrypted ({error})."
        raise InputError.of("bad_archive", cause, "Pack it again, with no password.", file=name) from None


def _members(name: str, archive: zipfile.ZipFile, allowance: _Allowance) -> list[zipfile.ZipInfo]:
    """An archive's files, all charged to the allowance before any is unpacked."""
    if "[Content_Types].xml" in archive.namelist():  # An office document that lies beside the model.
        return []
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
    return any(part == "__MACOSX" or (part.startswith(".") and part != "..") for part in parts)


def _is_archive(name: str, head: bytes) -> bool:
    return head.startswith(_ZIP_MARK) or (name.lower().endswith(".zip") and not _is_xml("", head))


def _is_xml(name: str, head: bytes) -> bool:
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    is_rdf = text.startswith(b"<") and b"RDF" in text and b"<html" not in text and b"<svg" not in text
    return is_rdf or name.lower().endswith((".xml", ".rdf"))


def _too_large(name: str, cause: str) -> InputError:
    return InputError.of("too_large", cause, "Export only the part of the grid to plan.", file=name)
