"""The reference of tables in docs/results.md. `python -m tests.store.manual` writes it from the schemas."""

import re
from pathlib import Path

import pyarrow as pa

from adapters.store.views import VIEWS
from schemas.columns import FLAG, INSTANT, INTEGER, REAL, TEXT, WALL_CLOCK, description_of
from schemas.tables import TABLES

PAGE = Path(__file__).parents[2] / "docs" / "results.md"
HEADING = "## Views and tables\n"
TYPES = {
    TEXT: "text",
    INTEGER: "integer",
    REAL: "number",
    FLAG: "boolean",
    INSTANT: "time in UTC",
    WALL_CLOCK: "local time",
}


def type_name(kind):
    return f"list of {type_name(kind.value_type)}" if pa.types.is_list(kind) else TYPES.get(kind, "record")


def section(name, schema, homes):
    """A column is described where it first stands. `homes` says where that is, and learns of new ones."""
    rows, borrowed = [], {}
    for column in schema:
        row = f"| `{column.name}` | {type_name(column.type)} | {description_of(column)} |"
        if homes.setdefault(row, name) == name:
            rows.append(row)
        elif column.name != "run_id":
            borrowed.setdefault(homes[row], []).append(f"`{column.name}`")
    shared = " ".join(f"As in [{home}](#{home}): {', '.join(names)}." for home, names in borrowed.items())
    own = "\n".join(["| Column | Type | Meaning |", "|---|---|---|", *rows]) if rows else ""
    return "".join(f"\n{part}\n" for part in (f"### {name}", description_of(schema), shared, own) if part)


def page():
    schemas = TABLES | {name: view.schema for name, view in VIEWS.items()}
    prose = PAGE.read_text(encoding="utf-8").partition(HEADING)[0]
    views, tables = (", ".join(f"[{name}](#{name})" for name in names) for names in (VIEWS, TABLES))
    contents = f"Views: {views}.\n\nTables: {tables}.\n\n"
    contents += "Each has the column `run_id`. A column is described where it first stands."
    homes = {}
    return f"{prose}{HEADING}\n{contents}\n" + "".join(section(*one, homes) for one in schemas.items())


def example_queries():
    return re.findall(r"```sql\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
