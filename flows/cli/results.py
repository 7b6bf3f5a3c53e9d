"""The commands that look at the store: runs and sql."""

import sys
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Any

import typer

from adapters.summary import summarize, summary_json
from adapters.summary.blocks import Line, Table
from adapters.summary.words import count
from flows.cli.options import DEFAULT_STORE, AsJson, StoreFolder
from flows.cli.output import cell_text, jsonable, print_blocks, print_json, print_rows
from flows.pipeline.stored_plans import load_reference
from schemas import InputError

_MOST_ROWS = 1000
_RUN_COLUMNS = ("run_id", "feeder_name", "kind", "status", "sop_model", "approximate", "loss_kw")


def runs(
    run: Annotated[
        str | None, typer.Argument(metavar="RUN", help="Show this run, or with :N its plan N.")
    ] = None,
    limit: Annotated[int | None, typer.Option(metavar="N", min=1, help="List only the newest N.")] = None,
    store: StoreFolder = DEFAULT_STORE,
    as_json: AsJson = False,
) -> None:
    """List the stored runs, or show one again."""
    from adapters.store import Store

    if run is not None:
        stored, number = load_reference(store, run)
        if as_json:
            print_json(summary_json(stored, number))
        else:
            print_blocks(summarize(stored, number))
        return
    table = Store(store).runs().sort_by([("run_id", "descending")])[:limit]
    if as_json:
        # Only the time needs converting, and a store may have ten thousand runs.
        print_json(
            {"runs": [row | {"created_at": row["created_at"].isoformat()} for row in table.to_pylist()]}
        )
    else:
        _print_table(table.select(_RUN_COLUMNS), "run", "--json lists all.")


def sql(
    query: Annotated[
        str, typer.Argument(metavar="QUERY", help="DuckDB SQL, or - to read it from standard input.")
    ],
    store: StoreFolder = DEFAULT_STORE,
    as_csv: Annotated[bool, typer.Option("--csv", metavar="", help="Print every row as CSV.")] = False,
    as_json: AsJson = False,
) -> None:
    """Query the result tables. SHOW TABLES lists them."""
    from adapters.sheets import write_rows
    from adapters.store import Store

    if as_csv and as_json:
        raise InputError.of("bad_usage", "--csv and --json exclude each other.", "Give one of them.")
    table = Store(store).query(sys.stdin.read() if query == "-" else query)
    if as_json:
        names = _distinct(table.column_names)
        print_json({"columns": names, "rows": jsonable(table.rename_columns(names).to_pylist())})
    elif as_csv:
        write_rows(table.column_names, _rows(table), sys.stdout)
    else:
        _print_table(table, "row", "--csv and --json give all.")


def _rows(table: Any) -> list[tuple[Any, ...]]:
    return list(zip(*(column.to_pylist() for column in table.columns), strict=True))


def _print_table(table: Any, noun: str, see: str) -> None:
    rows = _rows(table[:_MOST_ROWS])
    headers = [
        f"{'>' if any(type(row[column]) in (int, float, Decimal) for row in rows) else ''}{name}"
        for column, name in enumerate(table.column_names)
    ]
    total = count(len(table), noun)
    end = Line(total, "quiet")
    if len(rows) < len(table):
        end = Line(f"Only the first {len(rows):,} of {total} are shown. {see}", "warning")
    print_rows(Table(headers, [[cell_text(value) for value in row] for row in rows]))
    print_blocks([end], wrap=False)


def _distinct(names: Sequence[str]) -> list[str]:
    """A join may repeat a column's name, and an object would keep only the last."""
    distinct: list[str] = []
    for name in names:
        while name in distinct:
            name += "_1"
        distinct.append(name)
    return distinct
