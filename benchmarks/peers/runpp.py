"""A plain pandapower power flow, the yardstick of search times."""

from collections.abc import Callable

import pandapower

from schemas import Feeder


def runpp_call(feeder: Feeder) -> Callable[[], None]:
    """A function that solves a feeder of lines and loads as it stands, with pandapower's defaults."""
    net = pandapower.create_empty_network()
    bus = {each.id: pandapower.create_bus(net, each.vn_kv) for each in feeder.buses}
    for source in feeder.sources:
        pandapower.create_ext_grid(net, bus[source.bus], source.vm_pu)
    for load in feeder.loads:
        pandapower.create_load(net, bus[load.bus], load.p_kw / 1e3, load.q_kvar / 1e3)
    for line in feeder.branches:
        ends = bus[line.from_bus], bus[line.to_bus]
        pandapower.create_line_from_parameters(
            net, *ends, 1, line.r_ohm, line.x_ohm, 0, 1, in_service=line.closed
        )
    return lambda: pandapower.runpp(net)
