"""The commands that run the Prefect flow."""

from pathlib import Path
from typing import Annotated

import typer

from flows.cli.options import AsJson
from flows.cli.output import print_blocks


def run(
    study_file: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The study to run.")],
    store: Annotated[Path | None, typer.Option(metavar="DIR", help="In place of the study's store.")] = None,
    as_json: AsJson = False,
) -> None:
    """Run a study once, as a Prefect flow."""
    from flows.orchestration import run_study
    from flows.summary import summarize

    for finished in run_study(study_file, force=True, store=store).runs:
        print_blocks(summarize(finished))


def serve(
    study_files: Annotated[list[Path], typer.Argument(metavar="STUDY.toml...", help="The studies to run.")],
) -> None:
    """Run studies on their schedules, as Prefect flows."""
    from flows import orchestration

    orchestration.serve(study_files)
