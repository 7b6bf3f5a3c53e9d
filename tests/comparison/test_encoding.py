import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from adapters.inputs import read_feeder
from hsop.results.plans import describe_sops, open_ids
from hsop.search.rivals.encoding import PaperSpace
from hsop.solver import Evaluator, ranking
from hsop.studies.conditions import Snapshot
from schemas import Study

FEEDER = read_feeder("ieee33").feeder


def space_for(**settings):
    return PaperSpace(Evaluator(Snapshot.prepare(FEEDER, Study(**settings), None).problem))


SPACES = {model: space_for(sop_model=model, sop_mva=1.0) for model in ("ideal", "physical")}


@given(st.integers(0, 10**6), st.sampled_from(list(SPACES)))
def test_repair_gives_the_tree_that_networkx_finds(seed, model):
    space = SPACES[model]
    problem, point = space.evaluator.problem, np.random.default_rng(seed).random((1, space.dimension))
    genes = dict(zip(np.flatnonzero(problem.scope.movable), point[0], strict=False))
    graph = nx.Graph()
    for branch in FEEDER.branches:
        edge = problem.network.part_edges[branch.id]
        weight = 100 * (genes.get(edge, 1) < 0.5) + branch.r_ohm + 1e-9 * edge
        graph.add_edge(branch.from_bus, branch.to_bus, weight=weight, id=branch.id)
    tree = {id_ for _, _, id_ in nx.minimum_spanning_tree(graph).edges(data="id")}

    opened = open_ids(problem, space.decode(point).closed[0])

    assert set(opened) == {branch.id for branch in FEEDER.branches} - tree


@given(st.integers(0, 10**6), st.sampled_from(list(SPACES)))
def test_sops_stand_on_open_switches_within_their_rating(seed, model):
    space = SPACES[model]
    point = np.random.default_rng(seed).random((1, space.dimension)).round(1)
    problem, (closed, sops, set_points) = space.evaluator.problem, space.decode(point)
    for sop in describe_sops(problem, sops[0], set_points[0, 0]):
        assert sop.site in open_ids(problem, closed[0])
        assert max(np.hypot(sop.p_from_mw, sop.q_from_mvar), np.hypot(sop.p_to_mw, sop.q_to_mvar)) < 1 + 1e-9


def test_the_first_population_has_the_papers_odds():
    space, rng = space_for(sop_model="ideal"), np.random.default_rng(0)
    bits = space.assess(rng.random((500, space.dimension)), rng).points > 0.5
    assert bits[:, :36].mean() == pytest.approx(0.5, abs=0.02)
    assert bits[:, 36:72].sum(axis=1).mean() == pytest.approx(2, abs=0.15)


def test_plans_within_the_limits_come_first_and_the_penalty_orders_the_rest():
    space, rng = space_for(sops=0, vmin=0.9), np.random.default_rng(0)
    scores = space.assess(rng.random((200, space.dimension)), rng).scores
    scores = scores[ranking(scores)]
    within, broken = (scores[scores["converged"] & (keeps == (scores["vmin"] >= 0.9))] for keeps in (1, 0))
    assert min(len(within), len(broken)) > 5
    assert (scores["vmin"][: len(within)] >= 0.9).all()
    assert within["cost"] == pytest.approx(within["loss"], rel=1e-4)
    assert (broken["cost"] > broken["loss"]).all()
    assert (np.diff(broken["cost"]) >= 0).all()
