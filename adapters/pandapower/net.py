"""Makes and runs pandapower nets, quickly and without noise."""

import logging
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
import pandapower
import pandas as pd
from numpy.typing import ArrayLike
from pandapower.network_structure import get_structure_dict

from adapters.pandapower.document import Table
from schemas.feeder import Branch, Feeder, Injection, Shunt, Transformer

Net = Any
"""A `pandapowerNet`."""
Columns = dict[str, Any]

# An impedance is left out if the whole grid's power would drop less than this across it.
NEGLIGIBLE_DROP_PU = 2e-8
TOLERANCE_MVA = 1e-10
MAX_ITERATIONS = 30

# pandapower's defaults for the columns that its power flow reads and hsop has no use for.
_DEFAULTS: Columns = {
    "in_service": True,
    "parallel": 1,
    "df": 1.0,
    "scaling": 1.0,
    "slack_weight": 1.0,
    "step": 1,
    "max_step": 1,
    "z_ohm": 0.0,
    "const_z_p_percent": 0.0,
    "const_i_p_percent": 0.0,
    "const_z_q_percent": 0.0,
    "const_i_q_percent": 0.0,
}
_BLANKS: Columns = {"f": math.nan, "b": False, "O": None}


@contextmanager
def quiet() -> Iterator[None]:
    """Keep pandapower's warnings and log from the user, who gets findings instead."""
    logger = logging.getLogger("pandapower")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            yield
    finally:
        logger.setLevel(level)


@cache
def _template() -> Columns:
    return {
        name: pd.DataFrame({column: pd.array([], dtype) for column, dtype in part.items()}, np.arange(0))
        if isinstance(part, dict)
        else part
        for name, part in get_structure_dict().items()
    }


def bare_net() -> Net:
    """Just enough of a net for a power flow on 1 MVA, since `create_empty_network` takes as long as ten.

    Its empty tables are shared: replace them, never change them.
    """
    return pandapower.pandapowerNet(_template() | {"f_hz": 50.0, "sn_mva": 1.0, "user_pf_options": {}})


def make_table(name: str, size: int, columns: Columns) -> pd.DataFrame:
    """One of a net's tables in a single step, since each `create_*` call costs as much as a power flow."""
    table = {}
    for column, dtype in _template()[name].dtypes.items():
        values = columns.get(column, _DEFAULTS.get(column, _BLANKS.get(dtype.kind)))
        if isinstance(dtype, np.dtype):
            table[column] = np.full(size, values, dtype=dtype)
        else:
            table[column] = pd.array(np.full(size, values), dtype=dtype)
    extra = {column: np.full(size, values) for column, values in columns.items() if column not in table}
    return pd.DataFrame(table | extra, index=np.arange(size), copy=False)


def table_of_rows(name: str, rows: Table) -> pd.DataFrame:
    """A table from plain rows, with the columns and types that pandapower expects."""
    frame = pd.DataFrame(list(rows.values()), index=list(rows))
    for column, dtype in _template().get(name, pd.DataFrame()).dtypes.items():
        cells = frame[column] if column in frame else pd.Series(None, frame.index, dtype=object)
        if dtype.kind == "O":
            frame[column] = cells.astype(object).where(cells.notna(), None)
            continue
        cells = pd.to_numeric(cells, errors="coerce").astype(float)
        if isinstance(dtype, np.dtype):
            cells = cells.fillna(float(_DEFAULTS.get(column, math.nan if dtype.kind == "f" else 0)))
        frame[column] = cells.astype(dtype)
    return frame


def least_impedance_pu(feeder: Feeder) -> float:
    """The least impedance, on 1 MVA, that matters to the feeder's voltages."""
    elements: tuple[Injection | Shunt, ...] = (*feeder.loads, *feeder.generators, *feeder.shunts)
    total_mva = sum(math.hypot(part.p_kw, part.q_kvar) for part in elements if part.in_service) / 1e3
    return NEGLIGIBLE_DROP_PU / max(total_mva, 1.0)


def line_columns(branches: Sequence[Branch], f_hz: float) -> Columns:
    """The electrical data of branches, as lines of one kilometre."""
    return {
        "length_km": 1.0,
        "r_ohm_per_km": [branch.r_ohm for branch in branches],
        "x_ohm_per_km": [branch.x_ohm for branch in branches],
        "c_nf_per_km": [1e3 * branch.b_us / (2 * math.pi * f_hz) for branch in branches],
        "g_us_per_km": [branch.g_us for branch in branches],
        "max_i_ka": [(branch.max_i_a or math.nan) / 1e3 for branch in branches],
    }


def trafo_columns(transformers: Sequence[Transformer], least_pu: float) -> Columns:
    """The electrical data of transformers, with the taps worked into the rated voltages.

    pandapower has no ideal transformer, so none gets less impedance than `least_pu` on 1 MVA.
    """

    def column(field: str) -> np.ndarray:
        return np.array([getattr(transformer, field) for transformer in transformers], dtype=float)

    sn_mva, r_percent, x_percent = column("sn_mva"), column("r_percent"), column("x_percent")
    z_percent = np.maximum(np.hypot(r_percent, x_percent), 100 * least_pu * sn_mva)
    return {
        "sn_mva": sn_mva,
        "vn_hv_kv": column("vn_from_kv") * column("from_tap_ratio"),
        "vn_lv_kv": column("vn_to_kv") * column("to_tap_ratio"),
        "vk_percent": np.where(x_percent < 0, -z_percent, z_percent),
        "vkr_percent": r_percent,
        "pfe_kw": column("iron_loss_kw"),
        "i0_percent": np.hypot(column("iron_loss_kw"), column("magnetising_kvar")) / sn_mva / 10,
        "shift_degree": column("shift_degree"),
    }


def power_columns(bus: ArrayLike, power_kva: ArrayLike) -> Columns:
    """The columns that loads, generators and shunts share."""
    power_mva = np.asarray(power_kva, dtype=complex) / 1e3
    return {"bus": bus, "p_mw": power_mva.real, "q_mvar": power_mva.imag}


def converges(net: Net, options: Columns) -> bool:
    """Run the power flow. Without numba, since compiling takes longer than all the flows of a run."""
    with quiet():
        try:
            pandapower.runpp(net, numba=False, lightsim2grid=False, **options)
        except (pandapower.LoadflowNotConverged, FloatingPointError, UserWarning):
            return False
    return True


def rounding_mva(net: Net) -> float:
    """The power mismatch that rounding leaves at the stiffest bus, below which no iteration can get."""
    line, trafo = (table[table.in_service] for table in (net.line, net.trafo))
    line_ohm = np.hypot(line.r_ohm_per_km.values, line.x_ohm_per_km.values) * line.length_km.values
    line_mva = net.bus.vn_kv.loc[line.from_bus.values].values ** 2 / line_ohm
    trafo_mva = 100 * trafo.sn_mva.values / np.abs(trafo.vk_percent.values)
    buses = np.concatenate(
        [line.from_bus.values, line.to_bus.values, trafo.hv_bus.values, trafo.lv_bus.values]
    )
    stiffness_mva = np.bincount(buses.astype(int), np.concatenate([line_mva, line_mva, trafo_mva, trafo_mva]))
    return float(4 * np.finfo(float).eps * stiffness_mva.max(initial=0))
