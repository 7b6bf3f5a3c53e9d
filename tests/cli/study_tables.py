"""Makes the tables of docs/study.md from the models: python -m tests.cli.study_tables"""

import json
from itertools import groupby
from pathlib import Path

from pydantic import BaseModel

from flows.cli.options import PANELS
from flows.study.settings import choices_of, setting_fields

PAGE = Path(__file__).parents[2] / "docs" / "study.md"
MARK = "<!-- The rest is made from the models: python -m tests.cli.study_tables -->\n"
FLAGS = {setting.key: setting.flag for panel in PANELS.values() for setting in panel}


def row(key, field):
    meaning = field.description.replace("If empty,", "If left out,")
    if choices := choices_of(field):
        meaning += f" Choices: {', '.join(f'`{choice}`' for choice in choices)}."
    default = field.get_default(call_default_factory=True)
    if field.is_required():
        shown = "required"
    else:
        shown = "" if default in (None, (), {}) else f"`{json.dumps(default, default=str)}`"
    flags = ", ".join(f"`{flag}`" for flag in FLAGS.get(key, "").split("/") if flag)
    return f"| `{key.split('.', 1)[-1]}` | {flags} | {shown} | {meaning} |"


def tables():
    fields = {
        key: field for key, field in setting_fields().items() if not isinstance(field.default, BaseModel)
    }
    lines = []
    for section, keys in groupby(fields, key=lambda key: key.split(".")[0] if "." in key else None):
        lines += ["", f"### `[{section}]`" if section else "### Before any section", ""]
        lines += ["| Setting | Option | Default | Meaning |", "|---|---|---|---|"]
        lines += [row(key, fields[key]) for key in keys]
    return "\n".join(lines) + "\n"


def current_page():
    return PAGE.read_text(encoding="utf-8").split(MARK)[0] + MARK + tables()


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
