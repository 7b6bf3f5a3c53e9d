"""power-grid-model's batch power flow on changing topologies, and over time."""

from collections.abc import Callable

import numpy as np
from power_grid_model import ComponentType, DatasetType, LoadGenType, PowerGridModel, initialize_array

from hsop.model.arrays import Array
from schemas import Feeder
from schemas.profiles import Profiles

METHODS = ("newton_raphson", "iterative_current")
IDEAL_SOURCE_VA = 1e20


def _table(kind: ComponentType, first_id: int, columns: dict[str, object], count: int) -> Array:
    table = initialize_array(DatasetType.input, kind, count)
    table["id"] = first_id + np.arange(count)
    for name, values in columns.items():
        table[name] = values
    return table


def _input(feeder: Feeder) -> dict[ComponentType, Array]:
    node = {bus.id: index for index, bus in enumerate(feeder.buses)}
    lines, loads, sources = feeder.branches, feeder.loads, feeder.sources
    closed = [line.closed for line in lines]
    columns = {
        ComponentType.node: (len(node), {"u_rated": [1e3 * bus.vn_kv for bus in feeder.buses]}),
        ComponentType.line: (
            len(lines),
            {
                "from_node": [node[line.from_bus] for line in lines],
                "to_node": [node[line.to_bus] for line in lines],
                "r1": [line.r_ohm for line in lines],
                "x1": [line.x_ohm for line in lines],
            }
            | {"from_status": closed, "to_status": closed, "c1": 0.0, "tan1": 0.0},
        ),
        ComponentType.sym_load: (
            len(loads),
            {
                "node": [node[load.bus] for load in loads],
                "p_specified": [1e3 * load.p_kw for load in loads],
                "q_specified": [1e3 * load.q_kvar for load in loads],
            }
            | {"status": 1, "type": LoadGenType.const_power},
        ),
        ComponentType.source: (
            len(sources),
            {"node": [node[each.bus] for each in sources], "u_ref": [each.vm_pu for each in sources]}
            | {"status": 1, "sk": IDEAL_SOURCE_VA},
        ),
    }
    data, first_id = {}, 0
    for kind, (count, values) in columns.items():
        data[kind], first_id = _table(kind, first_id, values, count), first_id + count
    return data


def batch_solver(feeder: Feeder, closed: Array, tolerance: float) -> Callable[[str], Array]:
    """A function from a method's name to the lowest voltage in each row of `closed`, on one thread."""
    data = _input(feeder)
    # Only the lines that ever move are updated, and only voltages are asked for: its cheapest form.
    moved = np.flatnonzero((closed != data[ComponentType.line]["from_status"]).any(axis=0))
    update = initialize_array(DatasetType.update, ComponentType.line, (len(closed), len(moved)))
    update["id"] = data[ComponentType.line]["id"][moved]
    update["from_status"] = update["to_status"] = closed[:, moved]
    return _solver(PowerGridModel(data), {ComponentType.line: update}, tolerance)


def series_solver(feeder: Feeder, profiles: Profiles, tolerance: float) -> Callable[[str], Array]:
    """The same for each period of the profiles. Loads are updated by columns, which is its fastest form."""
    power_va = 1e3 * profiles.power_kva(np.arange(len(profiles.hours)))[:, : len(feeder.loads)]
    update = {"p_specified": power_va.real.copy(), "q_specified": power_va.imag.copy()}
    return _solver(PowerGridModel(_input(feeder)), {ComponentType.sym_load: update}, tolerance)


def _solver(model: PowerGridModel, update: dict, tolerance: float) -> Callable[[str], Array]:
    def solve(method: str) -> Array:
        result = model.calculate_power_flow(
            error_tolerance=tolerance,
            max_iterations=200,
            calculation_method=method,
            update_data=update,
            threading=-1,
            output_component_types={ComponentType.node: ["u_pu"]},
        )
        return result[ComponentType.node]["u_pu"].min(axis=1)

    return solve
