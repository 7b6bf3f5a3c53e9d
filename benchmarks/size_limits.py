"""What it costs to refuse input past a limit: `python -m benchmarks.size_limits`."""

import io
import math
import resource
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import openpyxl

from adapters.archives import MAX_FILE_BYTES, MAX_FILES, MIB
from adapters.tables.workbook import MAX_CELLS
from benchmarks.measuring import Result, in_fresh_process, peak_memory_mb, report

MOST_SECONDS, MOST_MB = 5, 500
_TABLES = ("buses", "branches", "loads", "generators", "switches")


def _sparse(path: Path, start: bytes, size: int) -> Path:
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        file.write(start)
        file.truncate(size)
    return path


def _oversized(folder: Path) -> Iterator[tuple[str, list[object]]]:
    """Each input, and the arguments with which `hsop check` is given it."""
    for table in _TABLES:
        _sparse(folder / "tables" / f"{table}.csv", b"id,vn_kv\n", 900 * MIB)
    yield "five tables of 900 MiB", [folder / "tables"]
    for name, start in (("EQ.xml", b"<rdf:RDF>"), ("net.json", b"{"), ("case.m", b"function mpc")):
        yield f"{name} of over 1 GiB", [_sparse(folder / name, start, MAX_FILE_BYTES + MIB)]
    meters = _sparse(folder / "meters.csv", b"time,id,p_kw\n", MAX_FILE_BYTES + MIB)
    yield "profiles of over 1 GiB", ["ieee33", "--profiles", meters]
    with zipfile.ZipFile(folder / "dense.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("buses.csv", b"0" * (100 * MIB))
    yield "a zip that grows 1,000 times", [folder / "dense.zip"]
    with zipfile.ZipFile(folder / "many.zip", "w") as archive:
        for number in range(MAX_FILES + 1):
            archive.writestr(f"{number}.xml", "")
    yield f"a zip of over {MAX_FILES:,} files", [folder / "many.zip"]
    book = openpyxl.Workbook()
    sheet = book.create_sheet("buses")
    for place in range(1, math.isqrt(MAX_CELLS) + 2):
        sheet.cell(place, place, 1)
    book.save(folder / "wide.xlsx")
    yield "a sheet that spans over 50 million cells", [folder / "wide.xlsx"]


def _check(arguments: list[object]) -> tuple[bool, float, float]:
    """Whether the input is refused for its size, and the whole process's processor seconds and memory."""
    from flows.cli.app import invoke

    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
        invoke(["check", *map(str, arguments), "--json"])
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return "too_large" in output.getvalue(), usage.ru_utime + usage.ru_stime, peak_memory_mb()


def measure() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        for subject, arguments in _oversized(Path(folder)):
            refused, seconds, memory_mb = in_fresh_process(_check, arguments)
            yield Result(
                f"Refusing {subject}",
                f"{seconds:.1f} s, {memory_mb:.0f} MB" if refused else "not refused",
                f"{MOST_SECONDS} s, {MOST_MB} MB",
                refused and seconds <= MOST_SECONDS and memory_mb <= MOST_MB,
            )


if __name__ == "__main__":
    sys.exit(report(measure()))
