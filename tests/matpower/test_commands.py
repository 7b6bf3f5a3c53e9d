"""MATPOWER's own files through the commands."""

import shutil

import pytest

from tests.cli.conftest import hsop
from tests.matpower.cases import DATA

__all__ = ["hsop"]


@pytest.mark.parametrize(("name", "loss_kw"), [("case33bw", 202.677), ("case118zh", 1298.092)])
def test_a_case_is_recognised_by_its_content_and_has_its_published_loss(hsop, name, loss_kw):
    shutil.copy(DATA / f"{name}.m", "grid.txt")
    assert hsop("check grid.txt --json").json["loss_kw"] == pytest.approx(loss_kw, abs=5e-4)


def test_the_best_plan_of_case33bw_is_the_published_one(hsop):
    planned = hsop(f"plan {DATA}/case33bw.m --sops 0 --json").json
    assert set(planned["open"]) == {"7", "9", "14", "32", "37"}
    assert planned["loss_kw"] == pytest.approx(139.55, abs=0.01)
