"""One row of a feeder's table, checked on its own, with the place where it was read."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from schemas.feeder import TABLES
from schemas.findings import Finding, Severity

LARGEST_NUMBER = 1e15
_LONGEST_QUOTE = 40


class Origin(NamedTuple):
    """Where an element was read."""

    file: str
    row: int | None = None
    headings: Mapping[str, str] | None = None
    """What the file calls each field."""


class Entry(NamedTuple):
    """An element. Where its row was faulty, None stands in for the values that it needs."""

    table: str
    origin: Origin
    element: Any

    def finding(
        self, code: str, field: str | None, cause: str, fix: str | None, severity: Severity = "error"
    ) -> Finding:
        """A finding at this row."""
        file, row, headings = self.origin
        column = field and (headings or {}).get(field, field)
        if row is None and self.element.id:
            cause = f"{self.element.id}: {cause}"
        place = {"file": file, "row": row, "column": column, "element": self.element.id}
        return Finding(severity=severity, code=code, cause=cause, fix=fix, **place)


def enter(table: str, origin: Origin, fields: Mapping[str, Any]) -> tuple[Entry, list[Finding]]:
    """Validate a row. A faulty one is kept too, so that checks across tables can go on."""
    model = TABLES[table]
    fields = {
        name: value.strip() or None if isinstance(value, str) else value for name, value in fields.items()
    }
    faults = {
        name: ("bad_value", f"{value:g} is too large to be meant.", "Check the value and its unit.")
        for name, value in fields.items()
        if isinstance(value, float) and LARGEST_NUMBER < abs(value) < float("inf")
    }
    try:
        element = model.model_validate(fields)
        if not faults:
            return Entry(table, origin, element), []
    except ValidationError as error:
        faults |= {str(problem["loc"][0]): _explain(problem) for problem in error.errors()}
    required = {name: None for name, field in model.model_fields.items() if field.is_required()}
    sound: dict[str, Any] = required | {name: value for name, value in fields.items() if name not in faults}
    entry = Entry(table, origin, model.model_construct(**sound))
    return entry, [entry.finding(code, name, cause, fix) for name, (code, cause, fix) in faults.items()]


def _explain(problem: ErrorDetails) -> tuple[str, str, str]:
    """The code, cause and fix."""
    value, bounds = problem["input"], problem.get("ctx", {})
    shown = f"{value:g}" if isinstance(value, float) else repr(value)[:_LONGEST_QUOTE]
    if problem["type"] == "missing" or value is None:
        return "missing_value", "The value is missing.", "Fill it in."
    match problem["type"]:
        case "finite_number":
            return "bad_value", f"{shown} is not a finite number.", "Give a number."
        case "greater_than_equal" if bounds["ge"] == 0:
            return "bad_value", f"{shown} is negative.", "Give zero or more."
        case "greater_than":
            optional = ", or leave it empty for no limit" if str(problem["loc"][0]).startswith("max") else ""
            return "bad_value", f"{shown} is not above zero.", f"Give a number above zero{optional}."
    wanted = problem["msg"].removeprefix("Input should be ")
    return "bad_value", f"{shown} is not allowed.", f"It must be {wanted}."
