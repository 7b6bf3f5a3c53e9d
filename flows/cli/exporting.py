"""The commands that write a stored run to a file: report and export."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from flows.cli.options import DEFAULT_STORE, AsJson, Force, RunReference, StoreFolder
from flows.cli.output import print_blocks, print_json
from flows.pipeline.exports import SUFFIXES, Format, write_export
from flows.pipeline.files import replacing
from flows.pipeline.stored_plans import load_reference, plan_number
from flows.summary.blocks import Line
from flows.summary.context import caveats, finding_lines, limits_verdict
from flows.summary.documents import assumptions
from flows.summary.steps import step_warnings
from schemas import Finding, InputError, Plan, Run
from schemas.schedule import Schedule

Output = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="PATH", help="Where to write. By default, here, named after the run."
    ),
]
_FORMAT_HELP = (
    "pandapower (JSON), csv (a feeder folder), ssh (CIM), steps (the switching sheet) or schedule. "
    "An output that ends in .json or .xml needs none."
)


def report(
    run: RunReference = "latest",
    output: Output = None,
    force: Force = False,
    store: StoreFolder = DEFAULT_STORE,
    as_json: AsJson = False,
) -> None:
    """Write a run as one HTML page that works offline."""
    from adapters.report import render_report

    stored, _ = load_reference(store, run)
    path = output or Path(f"{stored.run_id}.html")
    with _new_output(path, force=force) as draft:
        draft.write_text(render_report(stored), encoding="utf-8")
    if as_json:
        print_json(_written(stored, path, stored.outcome.findings))
    else:
        print_blocks([Line(f"Wrote {path}")])


def export(
    run: RunReference = "latest",
    export_format: Annotated[
        Format | None, typer.Option("--format", metavar="FORMAT", help=_FORMAT_HELP)
    ] = None,
    output: Output = None,
    force: Force = False,
    store: StoreFolder = DEFAULT_STORE,
    as_json: AsJson = False,
) -> None:
    """Hand on a stored plan or schedule, to another program or to the control room."""
    export_format = export_format or _format_of(output)
    stored, number = load_reference(store, run)
    answer: Plan | Schedule | None = stored.outcome.schedule
    if answer is None:
        number = plan_number(stored, number)
        answer = stored.outcome.plans[number]
    plan = f"-plan{number}" if len(stored.outcome.plans) > 1 else ""
    path = output or Path(f"{stored.run_id}{plan}{SUFFIXES[export_format]}")
    with _new_output(path, force=force) as draft:
        findings = write_export(stored, answer, export_format, draft)
    if as_json:
        details = {"plan": number, "format": export_format, "feasible": answer.feasible}
        print_json(_written(stored, path, findings) | details)
    else:
        remarks = [*finding_lines(findings), limits_verdict(answer), *step_warnings(answer), *caveats(stored)]
        print_blocks([*remarks, Line(f"Wrote {path}")])


def _format_of(output: Path | None) -> Format:
    by_suffix: dict[str, Format] = {".json": "pandapower", ".xml": "ssh"}
    if output and output.suffix.lower() in by_suffix:
        return by_suffix[output.suffix.lower()]
    raise InputError.of(
        "bad_usage", "No format is named.", f"Choose from {', '.join(SUFFIXES)}.", column="--format"
    )


def _written(run: Run, path: Path, findings: Sequence[Finding]) -> dict[str, Any]:
    listed = [finding.model_dump(mode="json") for finding in findings]
    return {"run_id": run.run_id, "path": str(path.absolute()), **assumptions(run), "findings": listed}


@contextmanager
def _new_output(path: Path, *, force: bool) -> Iterator[Path]:
    """Yield where to write. Only a file is ever replaced, and only by `force`."""
    target = path.resolve()
    if target.is_file() and not force:
        raise _refusal(path, "This file exists.", "Name another with --output, or replace it with --force.")
    if target.exists() and not target.is_file():
        raise _refusal(path, "This exists, and is no file.", "Name a new file or folder with --output.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with replacing(target) as draft:
        yield draft


def _refusal(path: Path, cause: str, fix: str) -> InputError:
    return InputError.of("output_exists", cause, fix, file=str(path))
