"""What became of each feeder of a study, small enough to keep for thousands of them."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from adapters.summary import summarize, summary_json
from adapters.summary.blocks import Block, Line, Table, Tone
from adapters.summary.words import count, figure
from schemas import Finding, InputError, Run, Study

_TONES: dict[str, Tone] = {"done": "plain", "infeasible": "warning", "failed": "bad"}
_HEADERS = {
    "plan": (">Loss before kW", ">Loss after kW", ">Switch ops"),
    "schedule": (">Loss before kWh", ">Loss after kWh", ">Switch ops"),
    "outages": (">Faults", ">Leaving load unserved", ">SAIDI h"),
    "capacity": (">Factor as it stands", ">With switching", ">With SOPs"),
}


@dataclass(frozen=True)
class Entry:
    """One feeder's run, without its network and its tables."""

    feeder: str
    feeder_path: str
    status: str
    unchanged: bool
    bad_input: bool
    errors: tuple[Finding, ...]
    summary: list[Block]
    figures: tuple[str, ...]
    document: dict[str, Any]

    @classmethod
    def of(
        cls,
        run: Run,
        error: Exception | None = None,
        *,
        report: Path | None = None,
        stored: bool = True,
        unchanged: bool = False,
    ) -> "Entry":
        """The entry for a run, which is an earlier one if the feeder is `unchanged`."""
        run_id = run.run_id if stored else None
        notes = [
            unchanged and "Nothing has changed, so this is the run from before.",
            stored and f"Stored in {run.study.store} as run {run_id}",
            report and f"Report: {report}",
        ]
        return cls(
            feeder=run.feeder_name,
            feeder_path=run.feeder_path,
            status=run.status,
            unchanged=unchanged,
            bad_input=isinstance(error, InputError),
            errors=tuple(finding for finding in run.outcome.findings if finding.severity == "error"),
            summary=[*summarize(run), *(Line(note, "quiet") for note in notes if note)],
            figures=(*_figures(run), run_id or "not stored"),
            document=summary_json(run)
            | {"run_id": run_id, "feeder_path": run.feeder_path, "unchanged": unchanged}
            | {"report": report and str(report)},
        )


@dataclass
class Fleet:
    """The result of one run of the flow."""

    study: Study
    entries: list[Entry] = field(default_factory=list)

    @property
    def status(self) -> str:
        """The worst of the feeders' statuses."""
        return max((entry.status for entry in self.entries), key=list(_TONES).index)

    @property
    def counts(self) -> dict[str, int]:
        """How many feeders there are, how many have each status, and how many were not planned again."""
        statuses = Counter(entry.status for entry in self.entries)
        return {
            "feeders": len(self.entries),
            **{status: statuses[status] for status in _TONES},
            "unchanged": sum(entry.unchanged for entry in self.entries),
        }

    @property
    def verdict(self) -> str:
        """Such as `1 of 20 feeders failed; 3 planned, 16 unchanged.`"""
        counts = self.counts
        feeders, failed, unchanged = counts["feeders"], counts["failed"], counts["unchanged"]
        opening = (
            f"{failed} of {count(feeders, 'feeder')} failed;" if failed else f"{count(feeders, 'feeder')}:"
        )
        beyond = f" For {counts['infeasible']}, no plan meets the limits." if counts["infeasible"] else ""
        return f"{opening} {feeders - failed - unchanged} planned, {unchanged} unchanged.{beyond}"

    def summary(self) -> list[Block]:
        """One feeder in full, or a row for each of many."""
        if len(self.entries) == 1:
            return self.entries[0].summary
        pages = ", with a page for each plan in reports/" if self.study.serve.reports else ""
        table = Table(
            ["Feeder", "Status", *_HEADERS.get(self.study.kind, _HEADERS["plan"]), "Run"],
            [
                [label, each.status + (", unchanged" if each.unchanged else ""), *each.figures]
                for label, each in self._labelled()
            ],
            [_TONES[entry.status] for entry in self.entries],
        )
        return [
            Line(self.study.name or "", "heading"),
            table,
            Line(self.verdict, _TONES[self.status]),
            Line(f"Stored in {self.study.store}{pages}.", "quiet"),
        ]

    def document(self) -> dict[str, Any]:
        """What `--json` prints. A single feeder's fields stand at the top too, as with `hsop plan`."""
        runs = [entry.document for entry in self.entries]
        document = {"study": self.study.name, "status": self.status, "counts": self.counts, "runs": runs}
        if failures := self.failures():
            document |= {"error": "\n".join(failures)}
            document |= {"findings": [finding for run in runs for finding in run["findings"]]}
        return runs[0] | document if len(runs) == 1 else document

    def failures(self) -> list[str]:
        """Each error, with its feeder if there are several."""
        if len(self.entries) == 1:
            return [str(error) for error in self.entries[0].errors]
        return [f"{label}: {error}" for label, each in self._labelled() for error in each.errors]

    def _labelled(self) -> list[tuple[str, Entry]]:
        """Each entry with its feeder's name, or its path where names repeat."""
        uses = Counter(entry.feeder for entry in self.entries)
        return [(each.feeder if uses[each.feeder] == 1 else each.feeder_path, each) for each in self.entries]


def _figures(run: Run) -> tuple[str, str, str]:
    """What stands under the `_HEADERS` of a run's kind."""
    if outages := run.outcome.outages:
        unserved = sum(fault.unserved_kw > 0 for fault in outages.faults)
        return figure(len(outages.faults), 0), figure(unserved, 0), figure(outages.saidi_h, 2)
    if room := run.outcome.capacity:
        return figure(room.given_factor, 3), figure(room.switching_factor, 3), figure(room.factor, 3)
    given, plan, schedule = run.outcome.given, run.outcome.recommended, run.outcome.schedule
    if schedule:
        before, after, ops = schedule.given_energy_loss_kwh, schedule.energy_loss_kwh, schedule.switch_ops
        return figure(before), figure(after), figure(ops, 0)
    before = given.loss_kw if given else None
    return (
        figure(before),
        figure(plan.loss_kw if plan else None),
        figure(plan.switch_ops if plan else None, 0),
    )
