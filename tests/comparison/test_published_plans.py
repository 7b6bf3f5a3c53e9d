"""The hTLBO-CO plans of the paper's tables 6 and 7, through the paper's encoding."""

import numpy as np
import pytest

from adapters.inputs import read_feeder
from adapters.verification.solve import solve_state
from hsop.search.rivals.encoding import PaperSpace, SetPointGenes
from hsop.solver import Evaluator
from hsop.studies.conditions import Snapshot
from schemas import Study
from tests.engine.grids import state_of

# Open switches; each SOP's injection of MW at its from bus, and of Mvar at both; loss; lowest voltage.
PLANS = {
    "ieee69 case 3": (range(69, 74), {71: (0.44, 0.36, 0.07), 72: (-1.59, 0.55, 1.28)}, 45.941, 0.9793),
    "ieee69 case 4": (
        (69, 70, 12, 72, 61),
        {72: (-1.39, 0.54, 0.43), 61: (-0.16, 0.64, 0.31)},
        40.234,
        0.9814,
    ),
    "ieee118 case 3": (
        range(118, 133),
        {
            120: (-2.32, 0.44, 0.24),
            127: (-1.44, 1.09, 1.74),
            122: (-0.04, 0.43, 2.32),
            132: (-2.21, 0.37, 0.56),
            131: (1.69, 1.85, 0.26),
        },
        618.930,
        0.9547,
    ),
    "ieee118 case 4": (
        (118, 119, 23, 121, 122, 123, 124, 125, 126, 73, 128, 129, 130, 109, 132),
        {
            122: (-0.11, 0.55, 1.87),
            130: (-0.46, 0.81, 2.39),
            126: (0.40, 0.71, 1.17),
            109: (-0.19, 0.73, 1.50),
            132: (-1.67, 0.71, 1.09),
        },
        601.098,
        0.9573,
    ),
}


def point_for(problem, candidate):
    sites = np.isin(np.flatnonzero(problem.scope.sites), candidate.sops["edge"])
    switches = candidate.closed[0, problem.scope.movable]
    return np.hstack((switches, sites, SetPointGenes(problem).encode(candidate)[0]))[None]


@pytest.mark.parametrize("name", PLANS)
def test_a_published_plan_recomputes_to_the_published_loss(name):
    opened, sops, loss_kw, vmin_pu = PLANS[name]
    feeder, study = read_feeder(name.split()[0]).feeder, Study(sops=len(sops), sop_model="ideal")
    taken = [(str(site), "from", -np.array(injected)) for site, injected in sops.items()]
    problem, candidate = state_of(feeder, study, map(str, opened), taken)
    case = Snapshot.prepare(feeder, study, None)
    decoded = PaperSpace(Evaluator(case.problem)).decode(point_for(problem, candidate))

    plan = case.finish(decoded, dispatch=False)

    assert plan.loss_kw == pytest.approx(loss_kw, abs=0.01)
    assert solve_state(feeder, study, plan.open, plan.sops).loss_kw == pytest.approx(loss_kw, abs=0.01)
    assert plan.vmin_pu == pytest.approx(vmin_pu, abs=2e-4)
    assert {sop.site: round(sop.p_from_mw, 2) for sop in plan.sops} == {str(k): v[0] for k, v in sops.items()}
