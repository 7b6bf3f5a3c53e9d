"""Gathers findings, so that a remark on a thousand objects is still one remark."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from adapters.cim.record import Record
from schemas.findings import Finding, InputError, Severity

T = TypeVar("T")

_NAMED_OBJECTS = 5
_ERRORS_OF_A_KIND = 25


class Remark(NamedTuple):
    """Something to say of any number of objects, whose names follow the `cause`."""

    severity: Severity
    code: str
    cause: str
    fix: str | None = None


class Remarks:
    """All that the reader has to say."""

    def __init__(self) -> None:
        self._findings: dict[Finding, None] = {}
        self._subjects: dict[Remark, dict[Record, None]] = {}
        self._errors: Counter[str] = Counter()

    def say(self, severity: Severity, code: str, cause: str, fix: str | None = None) -> None:
        """Remark on the model as a whole."""
        self._findings[Finding(severity=severity, code=code, cause=cause, fix=fix)] = None

    def note(self, remark: Remark, record: Record) -> None:
        self._subjects.setdefault(remark, {})[record] = None

    def fail(self, error: InputError) -> None:
        for finding in error.findings:
            if finding not in self._findings:
                self._errors[finding.code] += 1
                if self._errors[finding.code] <= _ERRORS_OF_A_KIND:
                    self._findings[finding] = None

    def each(self, items: Iterable[T], read: Callable[[T], object]) -> None:
        """Read every item, and keep the errors of those that fail."""
        for item in items:
            try:
                read(item)
            except InputError as error:
                self.fail(error)

    @property
    def has_errors(self) -> bool:
        return bool(self._errors)

    def stop_on_errors(self) -> None:
        if self._errors:
            raise InputError(self.findings())

    def findings(self) -> list[Finding]:
        unlisted = [
            Finding(severity="error", code=code, cause=f"{count - _ERRORS_OF_A_KIND} more errors are {code}.")
            for code, count in self._errors.items()
            if count > _ERRORS_OF_A_KIND
        ]
        grouped = [_finding(remark, list(records)) for remark, records in self._subjects.items()]
        return [*self._findings, *unlisted, *grouped]


def _finding(remark: Remark, records: list[Record]) -> Finding:
    names = ", ".join(str(record) for record in records[:_NAMED_OBJECTS])
    more = f" and {len(records) - _NAMED_OBJECTS} more" if len(records) > _NAMED_OBJECTS else ""
    return Finding(
        severity=remark.severity,
        code=remark.code,
        cause=f"{remark.cause}: {names}{more}.",
        fix=remark.fix,
        file=records[0].file,
        row=records[0].line,
        element=records[0].id,
    )
