"""The odd net with each kind of control that hsop reads."""

import pandapower as pp
from pandapower import control
from pandapower.control.controller import DERController as der

from adapters.pandapower.net import quiet
from tests.pandapower.odd_nets import odd_net, set_cells

VM_PU, Q_MVAR = [0.95, 1.0, 1.01, 1.08], [0.6, 0, 0, -0.6]


def _curve(table, index, *, bus=3, kind=control.Characteristic):
    def change(net):
        curve = kind(net, VM_PU, Q_MVAR).index
        control.CharacteristicControl(net, table, "q_mvar", index, "res_bus", "vm_pu", bus, curve, tol=1e-7)

    return change


def _q_of_p(net):
    curve = control.Characteristic(net, [0, 0.4, 1], [0, 0, -0.4]).index
    control.CharacteristicControl(net, "sgen", "q_mvar", 0, "sgen", "p_mw", 0, curve)


def _der(model):
    def change(net):
        net.sgen["sn_mva"] = 1.0
        der.DERController(net, [0], q_model=model, max_q_error=1e-7)

    return change


def _bank(net):
    net.shunt.loc[0, ["q_mvar", "step", "max_step"]] = -1.0, 1, 6
    control.DiscreteShuntController(net, 0, 1.04, tol=0.005)


def _limited_curve(net):
    set_cells("sgen", 0, min_q_mvar=-0.15, max_q_mvar=0.3)(net)
    _curve("sgen", 0)(net)


def _shares(net):
    set_cells("load", 0, const_z_p_percent=60.0, const_i_p_percent=20.0, const_i_q_percent=90.0)(net)
    set_cells("load", 1, const_z_q_percent=100.0, const_i_p_percent=50.0)(net)
    pp.create_load(net, 2, 0.3, 0.1)


def _curve_among_shares(net):
    pp.create_load(net, 3, 0.5, 0.1, const_z_p_percent=100, const_z_q_percent=100)
    _curve("sgen", 0)(net)


CONTROLS = {
    "discrete tap": lambda net: control.DiscreteTapControl(net, 4, 0.985, 1.005),
    "continuous tap": lambda net: control.ContinuousTapControl(net, 4, 1.01, tol=1e-8),
    "tap at its end": lambda net: control.DiscreteTapControl(net, 4, 1.3, 1.32),
    "tap about a set-point": lambda net: control.DiscreteTapControl.from_tap_step_percent(net, [4], 1.0),
    "three windings": lambda net: control.DiscreteTapControl(net, 2, 1.03, 1.05, "mv", "trafo3w"),
    "capacitor bank": _bank,
    "Q(U)": _curve("sgen", 0),
    "Q(U) of another bus": _curve("storage", 0, bus=9),
    "Q(U) of a load": _curve("load", 0),
    "Q(U) within limits": _limited_curve,
    "Q(U) among shares": _curve_among_shares,
    "Q(U) as a spline": _curve("sgen", 0, kind=control.SplineCharacteristic),
    "Q(P)": _q_of_p,
    "DER Q(U)": _der(der.QModelQVCurve({"vm_points_pu": VM_PU, "q_points_pu": Q_MVAR})),
    "DER cos phi(P)": _der(
        der.QModelCosphiPCurve({"p_points_pu": [0, 0.5, 1], "cosphi_points": [1, 1, -0.9]})
    ),
    "DER cos phi": _der(der.QModelCosphiPQ(0.9)),
    "generator at its limit": lambda net: pp.create_gen(net, 3, 0.5, 1.06, min_q_mvar=-0.3, max_q_mvar=0.3),
    "load shares": _shares,
}


def controlled_net(*kinds):
    net = odd_net()
    with quiet():
        for kind in kinds:
            CONTROLS[kind](net)
    return net
