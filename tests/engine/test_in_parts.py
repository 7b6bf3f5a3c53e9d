"""A grid that is searched and switched in parts gets what it gets as a whole."""

import pytest

import hsop
from adapters.verification.verify import verify_outcome
from hsop.search import partition
from hsop.switching import parts
from schemas import Study
from tests.engine.grids import Sketch

LOADS_KW = ((300, 900, 500, 700), (900, 200, 1300, 1500), (100, 150, 600, 200), (500, 500, 900, 900))


def substations(**source):
    """Two sources with a ring each and two between them, and a spur that no plan touches."""
    grid = Sketch()
    for name in "ab":
        grid.source(name, **source)
    for number, (ends, loads_kw) in enumerate(zip(("aa", "ab", "bb", "ba"), LOADS_KW, strict=True)):
        grid.ring(*ends, f"r{number}.", loads_kw, ohm=1 + number / 2)
    grid.line("a", grid.load("spur", 1200), 9.0, max_i_a=50, switchable=False)
    grid.add("shunts", "bank", {"bus": "a", "p_kw": 2, "q_kvar": -100})
    grid.load("b", 400)
    return grid


def with_end_switches():
    """Neighbouring rings are joined by lines that stand open at one end."""
    grid = substations()
    for number in range(3):
        tie = grid.line(f"r{number}.2", f"r{number + 1}.3", 2.0, switchable=False)
        grid.end_switch(tie, f"r{number + 1}.3", closed=False)
    return grid


def with_a_closed_loop_and_a_dead_part():
    grid = substations().change("r2.4-b", closed=True)
    grid.line("r0.1", grid.load("dark", 200), closed=False)
    return grid


def planned(grid, settings):
    feeder, study = grid.feeder(), Study(**{"sops": 0, "vmin": 0.9, "sop_model": "ideal"} | settings)
    return verify_outcome(feeder, study, hsop.solve(feeder, study)).recommended


@pytest.fixture
def splits(monkeypatch):
    """Call it to have small grids split too. It gives the list of the subgrids that are then made."""
    made, subgrid = [], partition.Splitter.subgrid

    def begin():
        for module in partition, parts:
            monkeypatch.setattr(module, "LEAST_NODES_TO_SPLIT", 0)
            monkeypatch.setattr(module, "LEAST_EDGES", 1)
        monkeypatch.setattr(partition, "MOST_EDGES", 14)
        monkeypatch.setattr(parts, "LEAST_MOVES_TO_SPLIT", 0)
        monkeypatch.setattr(
            partition.Splitter, "subgrid", lambda *a, **k: made.append(subgrid(*a, **k)) or made[-1]
        )
        return made

    return begin


@pytest.mark.parametrize(
    ("grid", "settings"),
    [
        (substations(), {}),
        (substations(short_circuit_mva=250), {}),
        (substations(), {"max_switch_ops": 4}),
        (substations(), {"sops": 2}),
        (substations(), {"sops": 1, "sop_model": "physical", "converter_loss": 0.001, "max_switch_ops": 4}),
        (substations(), {"sops": 1, "sites": {"installed": [{"site": "r3.4-a", "rating_mva": 0.3}]}}),
        (substations(), {"minimise": "cost", "economics": {"cost_per_op": 3000}}),
        (substations(), {"switching": {"close_loops": False}}),
        (with_end_switches(), {}),
        (with_a_closed_loop_and_a_dead_part(), {}),
    ],
)
def test_parts_give_the_plan_of_the_whole_and_a_sheet_that_pandapower_confirms(splits, grid, settings):
    whole = planned(grid, settings)
    made = splits()
    in_parts = planned(grid, settings)
    assert len(made) > 4
    assert in_parts.loss_kw == pytest.approx(whole.loss_kw, rel=1e-5)
    assert (in_parts.switch_ops, len(in_parts.sops), in_parts.safe) == (
        whole.switch_ops,
        len(whole.sops),
        True,
    )


def test_the_plan_does_not_depend_on_the_threads(splits):
    splits()
    one, two = (planned(substations(), {"sops": 2, "threads": threads}) for threads in (1, 2))
    assert (one.open, one.sops, one.steps) == (two.open, two.sops, two.steps)
