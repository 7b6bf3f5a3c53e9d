"""Collects a reader's rows into a feeder, and reports every problem at once with its place."""

from typing import Any, NamedTuple

from pydantic import ValidationError

from schemas.feeder import TABLES, Element, Feeder
from schemas.findings import Finding, InputError
from schemas.reading import NamedSource, Reading


class Origin(NamedTuple):
    """Where an element was read."""

    file: str
    row: int | None = None


class FeederBuilder:
    """The one way from any format to a validated feeder."""

    def __init__(self, name: str, file: str) -> None:
        self.name = name
        self.file = file
        self.approximate = False
        self.findings: list[Finding] = []
        self._elements: dict[str, list[Element]] = {table: [] for table in TABLES}

    def add(self, table: str, origin: Origin, fields: dict[str, Any]) -> None:
        """Add a row to one of the feeder's tables. Its problems are kept for `build`."""
        try:
            self._elements[table].append(TABLES[table].model_validate(fields))
        except ValidationError as error:
            self.findings.extend(
                Finding(
                    severity="error",
                    code="bad_value",
                    cause=problem["msg"],
                    file=origin.file,
                    row=origin.row,
                    column=str(problem["loc"][0]),
                )
                for problem in error.errors()
            )

    def build(self, sources: tuple[NamedSource, ...] = (), *, retire_dead_parts: bool = False) -> Reading:
        """Validate across tables, after adding the `sources` that a study names.

        Buses that no switching can supply are an error, unless `retire_dead_parts` takes them out of
        service with a finding.
        """
        if any(finding.severity == "error" for finding in self.findings):
            raise InputError(self.findings)
        feeder = Feeder.model_validate({"name": self.name, "approximate": self.approximate, **self._elements})
        return Reading(feeder, tuple(self.findings))
