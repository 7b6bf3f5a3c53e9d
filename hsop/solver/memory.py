"""The scratch space of one thread."""

import numpy as np

from hsop.model.arrays import Grid
from hsop.model.candidates import Candidate
from hsop.model.controls import has_positions
from hsop.model.problem import Problem
from hsop.solver.kernels import layout
from hsop.solver.kernels.layout import Controls, Convex, Flow, Response, Work
from hsop.solver.modes import MOST_MOVES_PER_LOOP

LIMIT_ROWS = 48
MOST_CONTROL_ROUNDS = 60


def allocate_work(problem: Problem) -> Work:
    """Scratch space for one thread."""
    grid, chords, terminals = problem.grid, problem.max_chords, 2 * problem.sop_slots
    nodes, periods, variables = len(grid.nodes), len(grid.weights), 3 * problem.sop_slots
    links, rows = nodes + chords, 2 * terminals + LIMIT_ROWS
    flow = Flow(
        size=np.zeros(1, layout.SIZE),
        links=np.zeros(links, layout.LINK),
        given_links=np.zeros(nodes, layout.LINK),
        waiting=np.zeros(len(grid.edges), bool),
        renumbered=np.zeros(nodes, np.int32),
        position=np.zeros(nodes, np.int32),
        chords=np.zeros(chords, layout.CHORD),
        loop_matrices=np.zeros((3, chords, chords), complex),
        load=np.zeros(nodes, complex),
        drawn=np.zeros(nodes, complex),
        voltage=np.zeros(nodes, complex),
        current=np.zeros(links, complex),
        sweep=np.zeros(nodes, layout.SWEEP),
        last_voltage_squared=np.zeros(nodes),
        places=np.zeros(nodes, layout.PLACE),
    )
    flow.links["turns"] = flow.links["turns_squared"] = 1.0
    response = Response(
        terminals=np.zeros(terminals, layout.TERMINAL),
        prices=np.zeros((periods, nodes), complex),
        powers=np.zeros((periods, nodes), complex),
        inverse_squares=np.zeros((periods, nodes)),
        unit_voltage=np.zeros((terminals, nodes), complex),
        unit_current=np.zeros((terminals, links), complex),
        adjoint=np.zeros((2, links), complex),
    )
    convex = Convex(
        matrices=np.zeros((2, variables, variables)),
        vectors=np.zeros((5, variables)),
        rows=np.zeros(rows, layout.ROW),
        slopes=np.zeros((rows, variables), complex),
        best_set_points=np.zeros((problem.sop_slots, 3)),
    )
    trial = Candidate(*(part[0] for part in problem.as_given()))
    moves = np.zeros(MOST_MOVES_PER_LOOP * problem.ties * (2 + problem.sop_slots) + 2, layout.MOVE)
    ties, failed_estimate = np.zeros(len(grid.edges), int), np.zeros(len(grid.edges))
    return Work(
        flow,
        response,
        convex,
        _controls(problem),
        trial,
        np.zeros(1, layout.SCORE),
        moves,
        ties,
        failed_estimate,
    )


def own_grid(grid: Grid, work: Work) -> Grid:
    """The grid that a thread solves. Taps and banks move in it, so with those it is a copy."""
    controls = work.controls
    return (
        grid
        if controls.nodes is controls.given_nodes
        else grid._replace(nodes=controls.nodes, edges=controls.edges)
    )


def _controls(problem: Problem) -> Controls:
    grid, holders = problem.grid, problem.rules["holders"]
    nodes = len(grid.nodes) * problem.has_controls
    settings = np.zeros(len(grid.controls), layout.SETTING)
    settings["in_place"] = grid.controls["given"]
    own = problem.search_grid if has_positions(grid.controls).any() else None
    return Controls(
        settings=settings,
        progress=np.zeros(1, layout.PROGRESS),
        given_nodes=grid.nodes,
        given_edges=grid.edges,
        nodes=own.nodes.copy() if own else grid.nodes,
        edges=own.edges.copy() if own else grid.edges,
        nominal_load=np.zeros(nodes, complex),
        subtrees=np.zeros(nodes, layout.SUBTREE),
        effects=np.zeros((holders + 1, nodes)),
        matrices=np.zeros((2, holders, holders + 1)),
        rounds=np.zeros(MOST_CONTROL_ROUNDS if grid.controls["steps"].any() else 1, np.int64),
        currents=np.zeros((3 * problem.sop_slots + 1, nodes + problem.max_chords), complex),
    )
