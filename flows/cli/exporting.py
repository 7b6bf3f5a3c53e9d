"""The commands that write a stored run to a file: report and export."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from adapters.summary import subject_of
from adapters.summary.blocks import Line
from adapters.summary.caveats import assumptions, finding_lines
from flows.cli.options import DEFAULT_STORE, AsJson, Force, RunReference, StoreFolder
from flows.cli.output import print_blocks, print_json
from flows.pipeline.exports import FORMATS, export_of
from flows.pipeline.files import replacing
from flows.pipeline.stored_plans import load_reference, plan_number
from schemas import Finding, InputError, Run
from schemas.outages import Outages
from schemas.wording import suggest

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
        str | None, typer.Option("--format", metavar="FORMAT", help=_FORMAT_HELP)
    ] = None,
    element: Annotated[
        str | None, typer.Option(metavar="ID", help="Of a run of outages, write only this fault's sheet.")
    ] = None,
    output: Output = None,
    force: Force = False,
    store: StoreFolder = DEFAULT_STORE,
    as_json: AsJson = False,
) -> None:
    """Hand on a stored plan, schedule or resupply, to another program or to the control room."""
    export_format = _format_of(export_format, output)
    stored, number = load_reference(store, run)
    stored = stored if element is None else _with_one_fault(stored, element)
    subject = subject_of(stored, plan_number(stored, number) if stored.outcome.plans else None)
    chosen = export_of(subject, export_format)
    plan = f"-plan{subject.number}" if len(stored.outcome.plans) > 1 else ""
    path = output or Path(f"{stored.run_id}{plan}{chosen.suffix}")
    with _new_output(path, force=force) as draft:
        findings = chosen.write(stored, subject.answer, draft) or ()
    if as_json:
        document = subject.kind.document(subject)
        details = {name: document.get(name) for name in ("plan", "feasible", "safe")}
        verdict = [line.text for line in subject.verdict.lines]
        print_json(_written(stored, path, findings) | details | {"format": export_format, "verdict": verdict})
    else:
        print_blocks([*subject.verdict.lines, *finding_lines(findings), Line(f"Wrote {path}")])


def _with_one_fault(run: Run, element: str) -> Run:
    outages = run.outcome.outages
    faults = {fault.element: fault for fault in outages.faults} if outages else {}
    if outages is None or element not in faults:
        fix = suggest(element, faults, "Name a fault of a run of `hsop outages`.")
        raise InputError.of(
            "bad_usage", f"Run {run.run_id} has no fault on {element!r}.", fix, column="--element"
        )
    one = Outages(faults=(faults[element],), period=outages.period)
    return run.model_copy(update={"outcome": run.outcome.model_copy(update={"outages": one})})


def _format_of(named: str | None, output: Path | None) -> str:
    by_suffix = {".json": "pandapower", ".xml": "ssh"}
    found = named or by_suffix.get(output.suffix.lower() if output else "")
    if found is not None and found in FORMATS:
        return found
    cause = f"There is no format {named!r}." if named else "No format is named."
    raise InputError.of("bad_usage", cause, f"Choose from {', '.join(FORMATS)}.", column="--format")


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
