"""The commands that take a feeder: `check`, and one for each kind of study."""

import inspect
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from flows.cli.options import PANELS, AsJson, with_options
from flows.cli.output import Status, print_blocks, print_json
from schemas import Study
from schemas.study import StudyKind

FeederLocation = Annotated[
    str | None,
    typer.Argument(metavar="FEEDER", help="A folder, file or archive, or a bundled name such as ieee33."),
]
StudyFile = Annotated[
    Path | None,
    typer.Option("--study", metavar="FILE", help="Take settings from a study file. Options override them."),
]

# The help of each search, and the panels of options that it takes beside those of all.
_SEARCHES: dict[StudyKind, tuple[str, ...]] = {
    "plan": ("Find the best plan, and the steps that lead to it.", "Goal", "Money", "Algorithm"),
    "pareto": ("Find the plans that no other beats, and what each is worth.", "Goal", "Money", "Pareto set"),
    "schedule": ("Find switch states and SOP set-points over time.", "Schedule"),
    "outages": ("Find who loses supply after each fault, and how to bring them back.", "Start", "Outages"),
    "capacity": (
        "Find how much more load or generation fits, and the cheapest way to make room.",
        *("Start", "Growth", "Risk", "Money"),
    ),
    "compare": ("Run algorithms side by side, with statistics.", "Comparison"),
}
_CHECK_HELP = """Read and validate a feeder, and solve it as it stands.

It takes the options of the commands that plan as well, and checks them against the feeder.
"""


def feeder_commands() -> dict[str, Callable[..., None]]:
    """Each command by its name."""
    panels_of_some = {panel for _, *own in _SEARCHES.values() for panel in own}
    shown_by_check = {panel: panel in ("Limits", "Input") for panel in PANELS}
    commands = {"check": _command(_check, _CHECK_HELP, shown_by_check)}
    for kind, (help_text, *own) in _SEARCHES.items():
        panels = {panel: True for panel in PANELS if panel in own or panel not in panels_of_some}
        commands[kind] = _command(partial(_search, kind), help_text, panels)
    return commands


def _command(
    action: Callable[[str | None, Study, bool], None], help_text: str, panels: dict[str, bool]
) -> Callable[..., None]:
    """A function for typer that takes the options of `panels`, each of which is shown in the help or not."""

    def command(
        feeder: FeederLocation = None, study_file: StudyFile = None, as_json: AsJson = False, **options: Any
    ) -> None:
        from flows.study.file import load_study

        action(feeder, with_options(load_study(study_file) if study_file else Study(), options), as_json)

    *fixed, _ = inspect.signature(command).parameters.values()
    by_flag = {
        each.flag: each.parameter(panel if shown else None)
        for panel, shown in panels.items()
        for each in PANELS[panel]
    }
    command.__signature__ = inspect.Signature([*fixed, *by_flag.values()])  # type: ignore[attr-defined]
    command.__doc__ = help_text
    return command


def _check(feeder: str | None, study: Study, as_json: bool) -> None:
    from adapters.summary import check_json, summarize
    from flows.api import check

    run = check(feeder, study)
    if as_json:
        print_json(check_json(run))
    else:
        print_blocks(summarize(run))


def _search(kind: StudyKind, feeder: str | None, study: Study, as_json: bool) -> None:
    from adapters.summary import summarize, summary_json
    from adapters.summary.blocks import Line
    from flows.cli.attended import run_attended

    run = run_attended(feeder, study.model_copy(update={"kind": kind}))
    if as_json:
        print_json(summary_json(run))
    else:
        print_blocks([*summarize(run), Line(f"Stored in {study.store} as run {run.run_id}", "quiet")])
    if run.status == "infeasible":
        raise typer.Exit(Status.INFEASIBLE)
