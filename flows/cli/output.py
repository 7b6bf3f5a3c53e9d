"""What commands print: results on standard output, and errors on standard error."""

import json
import logging
import math
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from decimal import Decimal
from enum import IntEnum
from typing import TYPE_CHECKING, Any

import typer

if TYPE_CHECKING:
    from adapters.summary.blocks import Block, Table
    from schemas import Finding

_MOST_ERRORS = 50


class Status(IntEnum):
    """Exit statuses."""

    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3


def print_json(document: dict[str, Any]) -> None:
    """Print the one JSON object of a command."""
    print(json.dumps(document, allow_nan=False))


def print_blocks(blocks: Iterable["Block"], *, wrap: bool = True) -> None:
    """Print a summary."""
    from adapters.summary.terminal import write_blocks

    write_blocks(blocks, sys.stdout, wrap=wrap)


def print_rows(table: "Table") -> None:
    """Print a table with no colour and no wrapping. rich would take a second for a thousand rows."""
    from rich.cells import cell_len

    from adapters.summary.blocks import plain

    columns = []
    for header, *cells in zip(table.headers, *table.rows, strict=True):
        texts = [plain(text) for text in (header.removeprefix(">"), *cells)]
        lengths = [cell_len(text) for text in texts]
        width, layout = max(lengths), "{1}{0}" if header.startswith(">") else "{0}{1}"
        columns.append(
            [layout.format(text, " " * (width - n)) for text, n in zip(texts, lengths, strict=True)]
        )
    if lines := [" " + "  ".join(cells) for cells in zip(*columns, strict=True)]:
        rule = "\N{BOX DRAWINGS LIGHT HORIZONTAL}" if "utf" in (sys.stdout.encoding or "utf").lower() else "-"
        lines.insert(1, rule * cell_len(lines[0]))
    sys.stdout.writelines(f"{line.rstrip()}\n" for line in lines)


def print_error(error: BaseException, *, as_json: bool) -> Status:
    """Say why a command ended, and give the exit status for it."""
    from adapters.summary.blocks import plain

    status, findings = _explain(error)
    errors = [plain(str(finding)) for finding in findings if finding.severity == "error"]
    for message in errors[:_MOST_ERRORS]:
        print(typer.style("error:", fg="red") if sys.stderr.isatty() else "error:", message, file=sys.stderr)
    if len(errors) > _MOST_ERRORS:
        print(f"... and {len(errors) - _MOST_ERRORS} more, which --json lists.", file=sys.stderr)
    if as_json:
        listed = [finding.model_dump(mode="json") for finding in findings]
        print_json({"status": "failed", "error": "\n".join(errors), "findings": listed})
    return status


def cell_text(value: Any) -> str:
    """A value from the store, as a table shows it."""
    if isinstance(value, float):
        return f"{value:.8g}"
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    return "" if value is None else str(value)


def jsonable(value: Any) -> Any:
    """A value from the store, as JSON can hold it."""
    match value:
        case None | int() | str():
            return value
        case dict():
            return {key: jsonable(item) for key, item in value.items()}
        case list() | tuple():
            return [jsonable(item) for item in value]
        case Decimal() if value == value.to_integral_value():
            return int(value)
        case float() | Decimal():
            return float(value) if math.isfinite(value) else None
        case date() | time():
            return value.isoformat()
    return str(value)


@contextmanager
def showing_store_warnings() -> Iterator[None]:
    """Print what the store warns of, such as a damaged run that it leaves out."""
    handler, logger = _WarningPrinter(), logging.getLogger("adapters.store")
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


class _WarningPrinter(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        from adapters.summary.blocks import plain

        print("warning:", plain(record.getMessage()), file=sys.stderr)


def _explain(error: BaseException) -> tuple[Status, tuple["Finding", ...]]:
    from flows.pipeline.errors import findings_of
    from schemas import Finding, InputError

    if isinstance(error, typer.TyperException):
        context = getattr(error, "ctx", None)
        fix = f"See `{context.command_path if context else 'hsop'} --help`."
        return Status.BAD_INPUT, InputError.of("bad_usage", error.format_message(), fix).findings
    if isinstance(error, Exception):
        return Status.BAD_INPUT if isinstance(error, InputError) else Status.FAILED, findings_of(error)
    return Status.FAILED, (Finding(severity="error", code="interrupted", cause="Interrupted."),)
