"""A feeder's equipment in per unit on 1 MVA. pandapower works it out once, for all the states of a run."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from pandapower.auxiliary import _add_ppc_options
from pandapower.pd2ppc import _pd2ppc
from pandapower.pypower.idx_bus import BS, GS
from pandapower.pypower.makeYbus import branch_vectors

from adapters.pandapower.net import (
    bare_net,
    least_impedance_pu,
    line_columns,
    make_table,
    quiet,
    trafo_columns,
)
from adapters.planned_feeder import at_position
from adapters.verification.physics.wiring import Array, Part, Wiring
from schemas.feeder import Branch, Feeder, Shunt, Transformer

Positions = Mapping[tuple[str, str], float]
"""The positions of taps and banks, by the `kind` and `element` that results give them."""

_OPTIONS = {
    "check_connectivity": False,
    "switch_rx_ratio": 2,
    "enforce_p_lims": False,
    "enforce_q_lims": False,
    "recycle": None,
    "init_vm_pu": "flat",
    "init_va_degree": "flat",
}
_NEUTRAL_TAPS = {"from_tap_ratio": 1.0, "to_tap_ratio": 1.0}


class Equipment:
    """The admittances and ratings of a wiring's edges.

    A *link* is a switch, or a branch of so little impedance that no iteration could resolve it.
    """

    def __init__(self, feeder: Feeder, wiring: Wiring) -> None:
        self.wiring, self._least_pu = wiring, least_impedance_pu(feeder)
        parts, base_ohm = wiring.parts, wiring.vn_kv[wiring.ends[:, 0]] ** 2
        self.is_transformer = np.array([isinstance(part, Transformer) for part in parts], dtype=bool)
        self.is_branch = np.array([isinstance(part, Branch) for part in parts], dtype=bool)
        series_pu, shunt_pu = (np.zeros(len(parts), dtype=complex) for _ in range(2))
        for edge, part in enumerate(parts):
            if isinstance(part, Branch):
                series_pu[edge] = complex(part.r_ohm, part.x_ohm) / base_ohm[edge]
                shunt_pu[edge] = complex(part.g_us, part.b_us) * base_ohm[edge] / 1e6
        self.is_link = ~self.is_transformer & (np.abs(series_pu) < self._least_pu)
        self.link_resistance_pu = series_pu.real * self.is_link
        self.limit_a = np.array([_limits_a(part) for part in parts], dtype=float).reshape(-1, 2)
        """The highest current allowed at each end; infinite where there is no limit."""
        self.is_rated = np.isfinite(self.limit_a[:, 0])
        self.shunts = [each for each in feeder.shunts if each.in_service and each.bus in wiring.node_of]
        self._admittances_pu, self.case = self._converted("pf")
        self._admittances_pu[self.is_link] = np.outer(shunt_pu[self.is_link], [0.5, 0, 0, 0.5])

    def admittances_pu(self, positions: Positions) -> Array:
        """For each edge, from-from, from-to, to-from and to-to. A link has only its charging and leakage."""
        admittances = self._admittances_pu.copy()
        for (kind, element), position in positions.items():
            edge = self.wiring.edge_of.get(element) if kind == "tap" else None
            if edge is not None and isinstance(given := self.wiring.parts[edge], Transformer):
                moved = at_position(given, position)
                ratios = given.from_tap_ratio / moved.from_tap_ratio, given.to_tap_ratio / moved.to_tap_ratio
                admittances[edge] *= np.outer(ratios, ratios).ravel()
        return admittances

    def shunts_pu(self, positions: Positions, size: int) -> Array:
        """The admittance to earth at each node."""
        admittances = np.zeros(size, dtype=complex)
        for given in self.shunts:
            shunt: Shunt = at_position(given, positions.get(("shunt", given.id), given.position))
            admittances[self.wiring.node_of[shunt.bus]] += complex(shunt.p_kw, -shunt.q_kvar) / 1e3
        return admittances

    @cached_property
    def in_short_circuit_pu(self) -> tuple[Array, Array] | None:
        """The admittances of the edges, and of the sources at each node, as `calc_sc` takes them."""
        if any(source.short_circuit_mva is None for source in self.wiring.sources):
            return None
        admittances, case = self._converted("sc")
        return admittances, case["bus"][:, GS] + 1j * case["bus"][:, BS]

    def _converted(self, mode: str) -> tuple[Array, dict[str, Any]]:
        """pandapower's admittances for all edges but links, and its case with a bus for each node."""
        wiring, net = self.wiring, bare_net()
        lines, transformers = map(np.flatnonzero, (self.is_branch & ~self.is_link, self.is_transformer))
        net["bus"] = make_table("bus", len(wiring.buses), {"vn_kv": wiring.vn_kv})
        sources = {
            "bus": wiring.source_nodes,
            "vm_pu": 1.0,
            "va_degree": 0.0,
            "s_sc_max_mva": [source.short_circuit_mva or math.nan for source in wiring.sources],
            "rx_max": [source.short_circuit_rx for source in wiring.sources],
        }
        net["ext_grid"] = make_table("ext_grid", len(wiring.sources), sources)
        parts: list[Any] = wiring.parts
        columns = line_columns([parts[edge] for edge in lines], net.f_hz)
        columns["from_bus"], columns["to_bus"] = wiring.ends[lines].T
        net["line"] = make_table("line", len(lines), columns)
        taps = _NEUTRAL_TAPS if mode == "sc" else {}
        columns = trafo_columns(
            [parts[edge].model_copy(update=taps) for edge in transformers], self._least_pu
        )
        columns["hv_bus"], columns["lv_bus"] = wiring.ends[transformers].T
        net["trafo"] = make_table("trafo", len(transformers), columns)
        net["_options"] = {"case": "max", "fault": "3ph", "lv_tol_percent": 10, "numba": False}
        model = {"calculate_voltage_angles": mode == "pf", "trafo_model": "t" if mode == "pf" else "pi"}
        _add_ppc_options(net, mode=mode, **model, **_OPTIONS)
        with quiet():
            case, _ = _pd2ppc(net)
        case["bus"] = case["bus"][net["_pd2ppc_lookups"]["bus"][: len(wiring.buses)]]
        to_to, from_from, from_to, to_from = branch_vectors(case["branch"], len(case["branch"]))
        admittances = np.zeros((len(parts), 4), dtype=complex)
        admittances[np.append(lines, transformers)] = np.column_stack((from_from, from_to, to_from, to_to))
        return admittances, case


def _limits_a(part: Part) -> tuple[float, float]:
    if not isinstance(part, Transformer):
        return part.max_i_a or math.inf, part.max_i_a or math.inf
    limit_kva = 10 * part.sn_mva * (part.max_loading_percent or math.inf)
    return limit_kva / math.sqrt(3) / part.vn_from_kv, limit_kva / math.sqrt(3) / part.vn_to_kv
