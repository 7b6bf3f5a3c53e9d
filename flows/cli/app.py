"""The commands by name, and the exit status that each kind of ending gets."""

import os
import sys
import traceback
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from flows.cli import exporting, results, unattended, upkeep
from flows.cli.output import Status, print_error, showing_store_warnings
from flows.cli.planning import feeder_commands

app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})

_PANELS: dict[str, dict[str, Callable[..., None]]] = {
    "Plan": feeder_commands(),
    "Run unattended": {"run": unattended.run, "serve": unattended.serve},
    "Results": {
        "runs": results.runs,
        "sql": results.sql,
        "report": exporting.report,
        "export": exporting.export,
    },
    "Look after the store": {"status": upkeep.status, "audit": upkeep.audit, "prune": upkeep.prune},
}
for _panel, _commands in _PANELS.items():
    for _name, _command in _commands.items():
        app.command(_name, rich_help_panel=_panel)(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"hsop {version('hsop')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Plan switch states and Soft Open Points (SOPs) for electricity distribution grids.

    Try: hsop plan ieee33
    """


def invoke(arguments: Sequence[str]) -> int:
    """Run a command, and give its exit status. Commands raise their errors, and this reports them."""
    try:
        status = _run_command(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has left, as `head` does. Python must not try to flush again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Status.FAILED
    return status


def _run_command(arguments: Sequence[str]) -> int:
    command = typer.main.get_command(app)
    try:
        with showing_store_warnings(), command.make_context("hsop", list(arguments) or ["--help"]) as context:
            command.invoke(context)
    except typer.Exit as ending:
        return ending.exit_code
    except BrokenPipeError:
        raise
    except (Exception, KeyboardInterrupt) as error:
        if os.environ.get("HSOP_DEBUG"):
            traceback.print_exc()
        return print_error(error, as_json="--json" in arguments)
    return Status.DONE
