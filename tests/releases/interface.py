"""Lists what a program can rely on: functions, model fields, flags, columns and the answers of `--json`.

At a release, `python tests/releases/interface.py` saves that list beside this file. It uses only public
names and the command line, so that it also runs on an earlier release's code.
"""

import inspect
import io
import json
import shlex
import tempfile
import typing
from contextlib import chdir, redirect_stdout
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import duckdb
import pydantic
import typer

import adapters
import schemas
from flows.cli.app import app, invoke

FUNCTIONS = {
    "flows": ("check", "plan", "pareto", "schedule", "compare", "load_study"),
    "adapters": ("read_feeder", "write_feeder", "render_report", "Store"),
    "adapters.Store": ("load", "runs", "query"),
    "hsop": ("Control",),
}
STUDY_FILE = 'feeder = "ieee33"\nsops = 0\nvmin = 0.9\n'
# Each has one right answer, so that a better search does not change it. They run in order, on one store.
COMMANDS = (
    "check ieee33",
    "check missing",
    "plan ieee33 --sops 0 --vmin 0.95 --no-reconfigure",
    "plan ieee33 --sops 1 --sop-mva 2.5 --no-reconfigure --vmin 0.9",
    "schedule ieee33-day --sops 0 --max-switch-ops 2 --vmin 0.9",
    "compare ieee33 --algorithms default,pso --seeds 2 --evaluations 500 --sops 0 --vmin 0.9",
    "pareto ieee33 --sops 0 --vmin 0.9 --objectives loss,switch_ops",
    "plan --study study.toml",
    "runs latest",
    "runs --limit 1",
    "sql 'SELECT loss_kw, saving_kw, switch_ops FROM latest_plans'",
    "report -o report.html",
    "export -o planned.json",
)


def arguments():
    """Each public function's arguments, with their places where they may be given by place."""
    for home, names in FUNCTIONS.items():
        owner = adapters.Store if home == "adapters.Store" else import_module(home)
        for name in names:
            for place, one in enumerate(inspect.signature(getattr(owner, name)).parameters.values()):
                if not one.name.startswith("_"):
                    how = "by name" if one.kind is one.KEYWORD_ONLY else f"at {place}"
                    default = "" if one.default is one.empty else f" = {one.default!r}"
                    yield f"{home}.{name}({one.name}{default}) {how}"


def _types_in(annotation):
    yield annotation
    for part in typing.get_args(annotation):
        yield from _types_in(part)


def fields(model, path):
    """The attributes that can be reached from a model, with the choices and the defaults of settings."""
    for name, _ in inspect.getmembers(model, lambda member: isinstance(member, property)):
        if not name.startswith(("_", "model_")):
            yield f"{path}.{name}"
    for name, field in model.model_fields.items():
        yield f"{path}.{name}"
        inner = [one for one in _types_in(field.annotation) if isinstance(one, type)]
        inner = [one for one in inner if issubclass(one, pydantic.BaseModel)]
        for one in inner:
            if one.__name__ not in schemas.__all__:
                yield from fields(one, f"{path}.{name}")
        if path.startswith(("Study", "Feeder")) and not inner:
            if not field.is_required():
                yield f"{path}.{name} = {field.get_default(call_default_factory=True)!s}"
            choices = (one for one in _types_in(field.annotation) if isinstance(one, str))
            yield from (f"{path}.{name} may be {choice}" for choice in choices)


def attributes():
    for name in schemas.__all__:
        yield name
        if issubclass(model := getattr(schemas, name), pydantic.BaseModel):
            yield from fields(model, name)


def flags():
    for name, command in typer.main.get_command(app).commands.items():
        for one in command.params:
            takes = "nothing" if getattr(one, "is_flag", False) else "values" if one.multiple else "a value"
            yield from (f"{name} {flag} takes {takes}" for flag in (*one.opts, *one.secondary_opts))


def columns(store):
    """In their order, as a DuckDB client sees them. A list of records may gain fields."""
    query = """
        SELECT table_name || '.' || column_name || ' ' || regexp_replace(data_type, '^STRUCT.*', 'STRUCT')
        FROM duckdb_columns() WHERE NOT internal ORDER BY table_name, column_index
    """
    with duckdb.connect(store / "results.duckdb", read_only=True) as connection:
        return [line for (line,) in connection.sql(query).fetchall()]


def answer(line):
    with redirect_stdout(io.StringIO()) as out:
        status = invoke([*shlex.split(line), "--json"])
    return {"exit": status, "json": json.loads(out.getvalue().replace(f"{Path.cwd()}/", ""))}


def interface(folder, commands=COMMANDS):
    with chdir(folder):
        Path("study.toml").write_text(STUDY_FILE)
        answers = {line: answer(line) for line in commands}
    return {
        "arguments": list(arguments()),
        "attributes": list(attributes()),
        "flags": list(flags()),
        "columns": columns(folder / "results"),
        "answers": answers,
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        saved = json.dumps(interface(Path(scratch)), indent=1)
    Path(__file__).with_name(f"{version('hsop')}.json").write_text(saved + "\n")
