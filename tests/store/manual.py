"""The reference of tables in docs/results.md. `python -m tests.store.manual` writes it from the schemas."""

import re
from pathlib import Path

from adapters.store.views import VIEWS
from schemas.columns import FLAG, INSTANT, INTEGER, REAL, TEXT, TEXTS, WALL_CLOCK, description_of
from schemas.tables import TABLES

PAGE = Path(__file__).parents[2] / "docs" / "results.md"
HEADING = "## Views and tables\n"
TYPES = {
    TEXT: "text",
    TEXTS: "list of text",
    INTEGER: "integer",
    REAL: "number",
    FLAG: "boolean",
    INSTANT: "time in UTC",
    WALL_CLOCK: "local time",
}


def section(name, schema):
    lines = [
        "",
        f"### {name}",
        "",
        description_of(schema),
        "",
        "| Column | Type | Meaning |",
        "|---|---|---|",
    ]
    for column in schema:
        lines.append(
            f"| `{column.name}` | {TYPES.get(column.type, 'list of records')} | {description_of(column)} |"
        )
    return "\n".join(lines) + "\n"


def page():
    schemas = {name: view.schema for name, view in VIEWS.items()} | TABLES
    prose = PAGE.read_text(encoding="utf-8").partition(HEADING)[0]
    contents = ", ".join(f"[{name}](#{name})" for name in schemas)
    return f"{prose}{HEADING}\n{contents}\n" + "".join(section(*one) for one in schemas.items())


def example_queries():
    return re.findall(r"```sql\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
