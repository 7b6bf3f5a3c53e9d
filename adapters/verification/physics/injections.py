"""What loads and generators take and feed at the voltage that they get."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from pandapower.control.controller.DERController.DERBasics import CosphiPCurve
from pandapower.pypower.idx_bus import CID_P, CID_Q, CZD_P, CZD_Q, PD, QD
from pandapower.pypower.makeSbus import _get_Sload
from scipy.optimize import brentq

from adapters.verification.physics.circuit import Circuit
from adapters.verification.physics.wiring import Array, Wiring
from schemas.feeder import Feeder, Generator, Injection

_SHARES = {
    CZD_P: "const_z_p_percent",
    CID_P: "const_i_p_percent",
    CZD_Q: "const_z_q_percent",
    CID_Q: "const_i_q_percent",
}

AT_REST_KVAR, MOST_TURNS = 1e-6, 40


class Injections:
    """The loads and then the generators, in the order that profiles have too."""

    def __init__(self, feeder: Feeder, wiring: Wiring, *, frozen: bool) -> None:
        parts: tuple[Injection, ...] = (*feeder.loads, *feeder.generators)
        self.is_load = np.arange(len(parts)) < len(feeder.loads)
        self.in_service = np.array([p.in_service and p.bus in wiring.node_of for p in parts], dtype=bool)
        self.nodes = np.array([wiring.node_of.get(part.bus, 0) for part in parts], dtype=int)
        self.stated_kva = np.array([complex(part.p_kw, part.q_kvar) for part in parts], dtype=complex)
        self.controlled = {
            row: unit
            for row, unit in enumerate(feeder.generators, len(feeder.loads))
            if not frozen and self.in_service[row] and (follows_voltage(unit) or unit.curve_p_kw)
        }
        """The generators that set their own reactive power, by row."""
        # Each has a row of pandapower's bus table to itself, since `runpp` averages the shares on a bus.
        self._shares = np.zeros((len(parts), max(_SHARES) + 1))
        self._shares[:, [PD, QD]] = 1.0
        for column, field in _SHARES.items():
            self._shares[:, column] = [0.0 if frozen else getattr(part, field) / 100 for part in parts]
        # A characteristic sets the reactive power at nominal voltage, to which the shares then apply.
        holding = [row for row, unit in self.controlled.items() if unit.target_vm_pu is not None]
        self._shares[np.ix_(holding, [CZD_Q, CID_Q])] = 0.0
        self.vary_with_voltage = bool(self._shares[:, list(_SHARES)].any())

    def at_voltage_kva(self, nominal_kva: Array, vm_pu: Array) -> Array:
        """The power of each in each period, from that at nominal voltage and the voltage of each node."""
        if not self.vary_with_voltage:
            return nominal_kva
        factors = _get_Sload(self._shares, vm_pu[self.nodes].T).T
        return nominal_kva.real * factors.real + 1j * nominal_kva.imag * factors.imag


def follows_voltage(unit: Generator) -> bool:
    """Whether a generator holds a voltage or follows Q(U)."""
    return unit.target_vm_pu is not None or bool(unit.curve_vm_pu)


def watched_bus(unit: Generator) -> str:
    """The bus whose voltage a generator's control sees."""
    return unit.bus if unit.target_vm_pu is not None else unit.controlled_bus or unit.bus


def can_respond(circuit: Circuit, unit: Generator, watched_node: int) -> bool:
    """Whether the voltage that a generator sees has supply, and is not one that a source holds for it."""
    bus, sources = circuit.bus_of[watched_node], circuit.bus_of[circuit.layout.wiring.source_nodes]
    return bus >= 0 and (unit.target_vm_pu is None or bus not in sources)


def within_limits_kvar(unit: Generator, q_kvar: float) -> float:
    """The nearest reactive power that the generator's control may set."""
    least = -math.inf if unit.min_q_kvar is None else unit.min_q_kvar
    return min(max(q_kvar, least), math.inf if unit.max_q_kvar is None else unit.max_q_kvar)


def on_curve_kvar(unit: Generator, p_kw: float, vm_pu: float) -> float:
    """The reactive power that a Q(U) or cos φ(P) characteristic asks for."""
    if unit.curve_vm_pu:
        return within_limits_kvar(unit, float(np.interp(vm_pu, unit.curve_vm_pu, unit.curve_q_kvar)))
    curve = CosphiPCurve(unit.curve_p_kw, unit.curve_cos_phi)
    return within_limits_kvar(unit, float(curve.step(np.array([p_kw]))[0]))


def respond_kvar(units: Sequence[Generator], q_kvar: Array, vm_pu: Array, rise_per_kvar: Array) -> Array:
    """Where generators that follow a voltage come to rest together, if voltages rise linearly from `vm_pu`.

    Newton's method finds it, with shorter steps where a limit or a bend in a curve would make it cycle.
    """
    holds = np.array([unit.target_vm_pu is not None for unit in units])
    kvar_per_pu = 1 / np.maximum(np.abs(rise_per_kvar.diagonal()), 1e-12)

    def wanted(trial: Array, shift_pu: float = 0.0) -> Array:
        voltages = vm_pu + shift_pu + rise_per_kvar @ (trial - q_kvar)
        return np.array(
            [
                on_curve_kvar(unit, 0.0, voltage)
                if unit.target_vm_pu is None
                else within_limits_kvar(unit, own + gain * (unit.target_vm_pu - voltage))
                for unit, own, gain, voltage in zip(units, trial, kvar_per_pu, voltages, strict=True)
            ]
        )

    trial, aim = q_kvar, wanted(q_kvar)
    for _ in range(20):
        slope = (wanted(trial, 1e-9) - aim) / 1e-9
        jacobian = np.diag(1.0 - (holds & (slope != 0))) - slope[:, None] * rise_per_kvar
        step, gap_kvar = np.linalg.lstsq(jacobian, aim - trial, rcond=1e-9)[0], np.linalg.norm(aim - trial)
        for share in 0.5 ** np.arange(12):
            aim = wanted(moved := trial + share * step)
            if np.linalg.norm(aim - moved) <= gap_kvar + 1e-9:
                break
        trial = moved
        if np.abs(aim - trial).max() < AT_REST_KVAR:
            return trial
    return _one_at_a_time(wanted, trial.copy())


def _one_at_a_time(wanted: Callable[[Array], Array], q_kvar: Array) -> Array:
    """Slower than Newton's method, but not trapped by the flat parts of a steep curve."""

    def lacking_kvar(own_kvar: float, unit: int) -> float:
        q_kvar[unit] = own_kvar
        return wanted(q_kvar)[unit] - own_kvar

    for _ in range(MOST_TURNS):
        for unit in range(len(q_kvar)):
            now, aim = q_kvar[unit], wanted(q_kvar)[unit]
            overshoots = (aim - now) * lacking_kvar(aim, unit) < 0
            q_kvar[unit] = brentq(lacking_kvar, now, aim, args=(unit,)) if overshoots else aim
        if np.abs(wanted(q_kvar) - q_kvar).max() < AT_REST_KVAR:
            break
    return q_kvar
