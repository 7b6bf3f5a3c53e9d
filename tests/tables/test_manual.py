import re
from pathlib import Path

import pytest

from adapters.tables.columns import TABLE_NAMES, columns_of

MANUAL = (Path(__file__).parents[2] / "docs" / "csv.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("table", TABLE_NAMES)
def test_the_manual_has_every_column(table):
    (section,) = re.findall(rf"^### [^\n]*`{table}\.csv`.*?(?=^#)", MANUAL, re.MULTILINE | re.DOTALL)
    common = {"id", "name", "in_service"}
    assert set(re.findall(r"`(\w+)`", section)) | common >= columns_of(table).keys()


def test_the_manuals_example_reads(read):
    buses, branches = re.findall(r"```csv\n(.*?)```", MANUAL, re.DOTALL)
    assert read({"buses.csv": buses, "branches.csv": branches}).feeder.open_ids == ("tie",)
