"""Collects what there is to say about one profiles file."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from schemas.findings import Finding, InputError, Severity

# One fault in a year of quarter hours can recur 35,000 times.
MOST_OF_A_KIND = 20


class Remarks:
    """The findings on a file. Past the first few of a kind, they are only counted."""

    def __init__(self, file: str) -> None:
        self.file = file
        self._findings: list[Finding] = []
        self._counts: Counter[tuple[Severity, str]] = Counter()

    def add(
        self,
        severity: Severity,
        code: str,
        cause: str,
        fix: str | None = None,
        *,
        row: int | None = None,
        column: str | None = None,
    ) -> None:
        finding = Finding(
            severity=severity, code=code, cause=cause, fix=fix, file=self.file, row=row, column=column
        )
        if finding in self._findings:
            return
        self._counts[severity, code] += 1
        if self._counts[severity, code] <= MOST_OF_A_KIND:
            self._findings.append(finding)

    def extend(self, findings: Iterable[Finding]) -> None:
        for each in findings:
            self.add(each.severity, each.code, each.cause, each.fix, row=each.row, column=each.column)

    def findings(self) -> tuple[Finding, ...]:
        more = (
            Finding(
                severity=severity,
                code=code,
                cause=f"There are {count - MOST_OF_A_KIND:,} more findings of the kind {code}.",
                file=self.file,
            )
            for (severity, code), count in self._counts.items()
            if count > MOST_OF_A_KIND
        )
        return (*self._findings, *more)

    @property
    def errors(self) -> int:
        return sum(count for (severity, _), count in self._counts.items() if severity == "error")

    @contextmanager
    def essential(self) -> Iterator[None]:
        """A step without which no later one makes sense: an error in it ends the reading."""
        before = self.errors
        yield
        if self.errors > before:
            self.stop_on_error()

    def stop_on_error(self) -> None:
        if self.errors:
            raise InputError(self.findings())
