"""A net with every kind of element that hsop reads, and ways to vary it."""

import copy
from functools import cache

import pandapower as pp
import pandas as pd

from adapters.pandapower.net import quiet


def odd_net():
    """A copy to change. Indices have gaps and are out of order, as in nets that have been edited."""
    return copy.deepcopy(_odd_net())


@cache
@quiet()
def _odd_net():
    net = pp.create_empty_network(name="odd", f_hz=60, sn_mva=10)
    indices = [50, 1, 2, 3, 4, 5, 16, 7, 8, 9]
    pp.create_buses(net, 10, [110, 20, 20, 20, 20, 20, 10, 10, 0.4, 20], index=indices, zone="west")
    pp.create_ext_grid(net, 50, vm_pu=1.02, va_degree=12)
    pp.create_transformer(net, 50, 1, "25 MVA 110/20 kV", tap_pos=-1, parallel=2, df=0.9, index=4)
    pp.create_transformer3w(net, 50, 5, 16, "63/25/38 MVA 110/20/10 kV", tap_pos=1, index=2)
    net.trafo3w[["shift_mv_degree", "shift_lv_degree", "tap_step_degree"]] = 150.0, 30.0, 0.0
    pp.create_lines(net, [1, 2, 4, 1], [2, 3, 5, 9], 2.5, "NA2XS2Y 1x95 RM/25 12/20 kV", index=[7, 3, 5, 0])
    net.line.loc[7, ["parallel", "df", "g_us_per_km"]] = 2, 0.8, 3.0
    pp.create_impedance(net, 16, 7, 0.01, 0.03, 5, bf_pu=0.02, bt_pu=0.01)
    pp.create_impedance(net, 7, 8, 0.01, 0.04, 0.6)
    pp.create_switch(net, 3, 4, "b", type="CB", z_ohm=0.05, in_ka=0.4, index=14)
    pp.create_switch(net, 4, 5, "l", closed=False, type="LBS", name="Mill Lane", index=6)
    pp.create_switch(net, 2, 3, "l", type="LS", index=1)
    pp.create_switch(net, 1, 4, "t", type="DS", index=2)
    pp.create_switch(net, 5, 2, "t3", type="CB", index=3)
    pp.create_loads(net, [2, 4, 5, 8], [2, 1, 3, 0.2], [0.5, 0.2, 1, 0.05], scaling=0.8)
    pp.create_load(net, 3, 50, in_service=False)
    pp.create_sgen(net, 3, 0.7, -0.1, scaling=0.5)
    pp.create_storage(net, 4, 0.3, 1, q_mvar=0.05)
    pp.create_motor(net, 7, 0.5, 0.85, efficiency_percent=92, loading_percent=70)
    pp.create_shunt(net, 2, -0.2, p_mw=0.001, vn_kv=21, step=2, max_step=3)
    pp.create_ward(net, 9, 0.2, 0.1, 0.3, -0.1)
    return net


def set_cells(table, index, **cells):
    def change(net):
        for column, value in cells.items():
            net[table].loc[index, column] = value

    return change


def _tap_table(table, index, **cells):
    def change(net):
        set_cells(table, index, tap_dependency_table=True, id_characteristic_table=3, **cells)(net)
        steps = {
            "id_characteristic": 3,
            "step": [-1, 1],
            "voltage_ratio": [0.97, 1.02],
            "angle_deg": [2.0, -1.0],
        }
        pairs = {"": 11.0, "_hv": 10.0, "_mv": 9.0, "_lv": 12.0}
        impedances = {
            f"vk{r}{pair}_percent": vk / (30 if r else 1) for pair, vk in pairs.items() for r in ("", "r")
        }
        net["trafo_characteristic_table"] = pd.DataFrame(steps | impedances)

    return change


def _shunt_table(net):
    set_cells("shunt", 0, step_dependency_table=True, id_characteristic_table=0)(net)
    steps = {"id_characteristic": 0, "step": [1, 2], "q_mvar": [-0.1, -0.7], "p_mw": [0.001, 0.004]}
    net["shunt_characteristic_table"] = pd.DataFrame(steps)


def _slack_gen(net):
    net.ext_grid["in_service"] = False
    pp.create_gen(net, 50, 0, vm_pu=1.03, slack=True)


def _two_gens_on_a_busbar(net):
    net.switch.loc[14, "z_ohm"] = 0.0
    pp.create_gens(net, [3, 4, 50], [0.5, 0.2, 1], vm_pu=1.02, scaling=0.9)


def _dead_island(net):
    pp.create_buses(net, 2, 20, index=[30, 31])
    pp.create_line(net, 30, 31, 1, "NA2XS2Y 1x95 RM/25 12/20 kV")
    pp.create_load(net, 31, 1)


_TAP2 = {"tap2_pos": 2, "tap2_neutral": 0, "tap2_side": "lv", "tap2_changer_type": "Ratio"}
VARIANTS = {
    "plain": lambda net: None,
    "tap on the low side": set_cells("trafo", 4, tap_side="lv"),
    "tap with an angle": set_cells("trafo", 4, tap_side="lv", tap_step_degree=40.0),
    "symmetrical tap": set_cells("trafo", 4, tap_changer_type="Symmetrical", tap_step_degree=90.0),
    "ideal shifter in percent": set_cells("trafo", 4, tap_changer_type="Ideal"),
    "ideal shifter in degrees": set_cells(
        "trafo", 4, tap_changer_type="Ideal", tap_side="lv", tap_step_percent=0.0, tap_step_degree=3.0
    ),
    "tap of no type": set_cells("trafo", 4, tap_changer_type=None),
    "second tap": set_cells("trafo", 4, tap2_step_percent=0.6, tap2_step_degree=10.0, **_TAP2),
    "tap table": _tap_table("trafo", 4),
    "tap table on the low side": _tap_table("trafo", 4, tap_side="lv"),
    "three windings, tap on mv": set_cells("trafo3w", 2, tap_side="mv", tap_step_degree=20.0),
    "tap at the star": set_cells("trafo3w", 2, tap_at_star_point=True, tap_step_degree=20.0),
    "lv tap at the star": set_cells("trafo3w", 2, tap_at_star_point=True, tap_side="lv"),
    "star tap with no angle": set_cells("trafo3w", 2, tap_at_star_point=True, tap_step_degree=float("nan")),
    "three windings, tap table": _tap_table("trafo3w", 2, tap_side="mv"),
    "tap table at the star": _tap_table("trafo3w", 2, tap_at_star_point=True),
    "negative star leg": set_cells("trafo3w", 2, vk_hv_percent=5.0, vk_mv_percent=5.0, vk_lv_percent=20.0),
    "iron loss on lv": set_cells("trafo3w", 2, loss_side="lv"),
    "winding switched off": set_cells("switch", 3, closed=False),
    "transformer live from above": set_cells("switch", 2, closed=False),
    "closed loop": set_cells("switch", 6, closed=True),
    "line to a bus out of service": set_cells("bus", 9, in_service=False),
    "line out of service": set_cells("line", 0, in_service=False),
    "dead island": _dead_island,
    "shunt table": _shunt_table,
    "slack generator": _slack_gen,
    "second source": lambda net: pp.create_ext_grid(net, 9, vm_pu=1.03, va_degree=-138),
    "voltage control": _two_gens_on_a_busbar,
    "extended ward": lambda net: pp.create_xward(net, 9, 0.1, 0.1, 0.1, 0.1, 0.0, 8.0, 1.02),
    "dc link": lambda net: pp.create_dcline(net, 3, 5, -0.5, 2, 0.01, 1.02, 1.0),
    "asymmetric load": lambda net: pp.create_asymmetric_load(net, 8, 0.01, 0.02, 0.04, q_b_mvar=0.01),
}


def varied_net(variant):
    net = odd_net()
    with quiet():
        VARIANTS[variant](net)
    return net
