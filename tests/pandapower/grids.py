"""pandapower nets for tests. Loading one takes seconds, so each is loaded once."""

import copy
from functools import cache

import pandapower
import pandapower.networks

from adapters.pandapower.net import quiet
from adapters.pandapower.reader import read_net
from schemas.reading import InputSettings


@cache
def shared_net(name):
    """A SimBench grid by its code, or a net of `pandapower.networks`. It must not be changed."""
    with quiet():
        if name[0].isdigit():
            import simbench

            return simbench.get_simbench_net(name)
        return getattr(pandapower.networks, name)()


def fresh_net(name):
    """A copy to change."""
    return copy.deepcopy(shared_net(name))


@cache
def reading(name):
    return read_net(shared_net(name), InputSettings())


def run(net):
    """Solve a net as its owner would, and give it back."""
    with quiet():
        pandapower.runpp(net, numba=False)
    return net


def run_controls(net):
    """Solve a net with its controllers and within its reactive limits, and give it back."""
    with quiet():
        pandapower.runpp(net, run_control=True, enforce_q_lims=True, numba=False)
    return net


def loss_kw(net):
    """What a solved net loses in all that conducts."""
    loss_mw = sum(net[f"res_{table}"].pl_mw.sum() for table in ("line", "trafo", "trafo3w", "impedance"))
    resistive = net.res_switch[(net.switch.z_ohm > 0) & (net.switch.et == "b")]
    return 1e3 * (loss_mw + (resistive.p_from_mw + resistive.p_to_mw).sum())
