"""MATPOWER's own files through the commands."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.cli.conftest import hsop
from tests.matpower.cases import DATA, SMALL, solve_with_pypower

__all__ = ["hsop"]


@pytest.mark.parametrize(("name", "loss_kw"), [("case33bw", 202.677), ("case118zh", 1298.092)])
def test_a_case_is_recognised_by_its_content_and_has_its_published_loss(hsop, name, loss_kw):
    shutil.copy(DATA / f"{name}.m", "grid.txt")
    assert hsop("check grid.txt --json").json["loss_kw"] == pytest.approx(loss_kw, abs=5e-4)


def test_the_best_plan_of_case33bw_is_the_published_one(hsop):
    planned = hsop(f"plan {DATA}/case33bw.m --sops 0 --json").json
    assert set(planned["open"]) == {"7", "9", "14", "32", "37"}
    assert planned["loss_kw"] == pytest.approx(139.55, abs=0.01)


def test_a_reference_bus_may_be_held_above_the_default_band(hsop):
    Path("high.m").write_text(SMALL.replace("1.02", "1.06").replace("1.1 0.9", "1.06 1.06", 1))
    assert hsop("plan high.m --sops 0").status == 0


@pytest.mark.parametrize(("change", "code"), [("", "agrees"), ("mpc.bus(3, PD) = 4;", "differs")])
def test_the_voltages_of_a_solved_case_are_compared(hsop, change, code):
    vm_pu = list(solve_with_pypower(SMALL)[1].values())
    Path("solved.m").write_text(
        f"{SMALL}mpc.bus(:, VM) = {np.round(vm_pu, 4)}; mpc.bus(3, VA) = -0.7; {change}"
    )
    assert f"stated_solution_{code}" in hsop("check solved.m --json").out
