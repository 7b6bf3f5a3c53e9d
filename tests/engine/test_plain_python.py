"""Kernels run without numba too, so that a debugger can step through them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import hsop
from schemas import Study
from tests.engine.grids import Sketch


def loss_kw_with_an_sop():
    grid = Sketch()
    grid.source("s")
    grid.line("s", "a")
    grid.line("s", "b")
    grid.line("a", "b", closed=False)
    grid.load("a", 3000)
    grid.load("b", 300)
    study = Study(sops=1, sop_model="ideal", population=6, iterations=1)
    plan = hsop.solve(grid.feeder(), study).recommended
    assert plan.sops
    return plan.loss_kw


def test_plain_python_finds_the_plan_that_compiled_code_finds():
    code = f"from {__name__} import loss_kw_with_an_sop; print(loss_kw_with_an_sop())"
    printed = subprocess.check_output(
        [sys.executable, "-c", code],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
    )
    assert float(printed) == pytest.approx(loss_kw_with_an_sop(), rel=1e-6)
