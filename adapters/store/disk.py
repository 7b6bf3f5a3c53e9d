"""Writing so that what is written survives a power cut."""

import os
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq


def write_file(path: Path, content: bytes, mode: str = "wb") -> None:
    """Write a file through to the disk."""
    try:
        with path.open(mode) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        # A full disk is reported without a file's name.
        raise OSError(error.errno, error.strerror, str(path)) from error


def read_if_there(path: Path) -> bytes:
    """A file's content, or none."""
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return b""


def replace_file(path: Path, content: bytes) -> None:
    """Readers see the old content or the new. The caller holds the store's lock."""
    draft = path.with_name(f".{path.name}.new")
    try:
        write_file(draft, content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def sync_folder(folder: Path) -> None:
    """Write a folder's entries through to the disk, where the system has such a thing."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def parquet_bytes(table: pa.Table) -> bytes:
    """A table as a Parquet file, with a checksum on every page."""
    sink = pa.BufferOutputStream()
    pq.write_table(table, sink, compression="zstd", write_page_checksum=True)
    return sink.getvalue().to_pybytes()
