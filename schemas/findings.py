"""What hsop has to say about its input, and the errors that end a run."""

from collections.abc import Iterable
from typing import Literal

from pydantic import field_validator

from schemas.base import Model
from schemas.wording import printable

Severity = Literal["error", "warning", "info"]


class Finding(Model):
    """One remark on the input. An error stops the run; the others are stored with it."""

    severity: Severity
    """error, warning or info."""
    code: str
    """The kind of finding, in snake case. It does not change between releases."""
    cause: str
    """What was found."""
    fix: str | None = None
    """What to do about it."""
    file: str | None = None
    """The file, sheet or archive member."""
    row: int | None = None
    """The row or line in that file, counted from 1 as an editor does."""
    column: str | None = None
    """The column, property or setting."""
    element: str | None = None
    """The id of the equipment."""

    @field_validator("cause", "fix", "file", mode="before")
    @classmethod
    def _printable(cls, text: object) -> object:
        return printable(text) if isinstance(text, str) else text

    def __str__(self) -> str:
        parts = (
            self.file,
            self.row and f"{'line' if (self.file or '').endswith(('.xml', '.m')) else 'row'} {self.row}",
            self.column,
        )
        place = ", ".join(part for part in parts if part)
        return " ".join(part for part in (place and f"{place}:", self.cause, self.fix) if part)


class InputError(Exception):
    """Bad input or usage, with every problem that was found. Trying again will not help."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(str(finding) for finding in self.findings if finding.severity == "error")

    @classmethod
    def of(
        cls,
        code: str,
        cause: str,
        fix: str,
        *,
        file: str | None = None,
        row: int | None = None,
        column: str | None = None,
        element: str | None = None,
    ) -> "InputError":
        """The error for a single problem."""
        finding = Finding(
            severity="error",
            code=code,
            cause=cause,
            fix=fix,
            file=file,
            row=row,
            column=column,
            element=element,
        )
        return cls([finding])


class VerificationError(Exception):
    """pandapower disagrees with a plan, so it must not be published."""
