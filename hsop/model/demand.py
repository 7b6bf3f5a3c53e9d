"""From the power of loads and generators to the demand that the solver reads."""

import numpy as np

from hsop.model.arrays import COS_PHI, Array, Grid
from hsop.model.controls import has_positions, reactive_limits_kvar
from hsop.model.network import KW_PER_MW, Network
from schemas.feeder import Generator

LEAST_COS_PHI = 1e-9


def with_demand(grid: Grid, network: Network, power_kva: Array) -> Grid:
    """The grid for these rows of load and generation, at nominal voltage."""
    controls, periods, loads = grid.controls, len(power_kva), len(network.feeder.loads)
    curves = controls["element"][controls["kind"] == COS_PHI].tolist()
    power_kva = power_kva.copy() if curves else power_kva
    for number in curves:
        column = power_kva[:, loads + number]
        column.imag = _by_power_factor_kvar(network.feeder.generators[number], column.real)
    demand = np.zeros((periods, len(grid.nodes)), complex)
    demand[:, : len(network.buses)] = network.demand(power_kva)
    varies = grid.rules[0]["has_controls"] and network.voltage_shares.any()
    varying = np.zeros((periods, len(grid.nodes) if varies else 0, 2), complex)
    for order, shares in enumerate(network.voltage_shares.T if varies else ()):
        parts_kva = power_kva.real * shares.real + 1j * power_kva.imag * shares.imag
        varying[:, : len(network.buses), order] = network.demand(parts_kva)
    stated_mvar, generators = np.zeros((periods, len(controls))), ~has_positions(controls)
    stated_mvar[:, generators] = power_kva.imag[:, loads + controls["element"][generators]] / KW_PER_MW
    return grid._replace(demand=demand, varying=varying, stated_mvar=stated_mvar)


def active_power_kw(grid: Grid, network: Network, power_kva: Array, vm_pu: Array) -> Array:
    """The power of each load and generator in one period, at these node voltages. NaN is no supply."""
    at_pu = np.where(network.injection_nodes >= 0, vm_pu[network.injection_nodes], np.nan)
    of_current, of_impedance = network.voltage_shares.real.T * grid.rules[0]["has_controls"]
    return np.nan_to_num(power_kva.real * (1 + of_current * (at_pu - 1) + of_impedance * (at_pu**2 - 1)))


def _by_power_factor_kvar(unit: Generator, p_kw: Array) -> Array:
    """Between a leading and a lagging point, the curve passes through a power factor of one."""
    cos_phi = np.array(unit.curve_cos_phi)
    off_unity = np.interp(p_kw, unit.curve_p_kw, np.copysign(1 - np.abs(cos_phi), cos_phi))
    size = np.maximum(1 - np.abs(off_unity), LEAST_COS_PHI)
    return np.clip(p_kw * np.sign(off_unity) * np.sqrt(1 - size**2) / size, *reactive_limits_kvar(unit))
