"""Writes the positions of tap changers and switched shunts, and what one step does."""

from collections.abc import Sequence

from adapters.pandapower.document import Cells
from adapters.pandapower.net import Columns, trafo_columns
from schemas.feeder import Shunt, Transformer

_TAP_COLUMNS = (
    "tap_changer_type",
    "tap_side",
    "tap_pos",
    "tap_neutral",
    "tap_min",
    "tap_max",
    "tap_step_percent",
)


def tapped_columns(transformers: Sequence[Transformer], least_pu: float) -> Columns:
    """The electrical data of transformers. A tap that has no steps is worked into the rated voltage."""
    at_neutral = []
    taps: list[tuple[object, ...]] = []
    for transformer in transformers:
        ratio_field, step = f"{transformer.tap_side}_tap_ratio", transformer.tap_step_percent / 100
        ratio, position = getattr(transformer, ratio_field), transformer.position
        if not 0 < abs(step) < 1:
            at_neutral.append(transformer)
            taps.append((None,) * len(_TAP_COLUMNS))
            continue
        neutral = round(position - (ratio - 1) / step)
        neutral_ratio = round(ratio + (neutral - position) * step, 12)
        at_neutral.append(transformer.model_copy(update={ratio_field: neutral_ratio}))
        side, limits = (
            "hv" if transformer.tap_side == "from" else "lv",
            (transformer.min_position, transformer.max_position),
        )
        taps.append(("Ratio", side, position, neutral, *limits, transformer.tap_step_percent / neutral_ratio))
    steps = {column: [tap[at] for tap in taps] for at, column in enumerate(_TAP_COLUMNS)}
    return trafo_columns(at_neutral, least_pu) | steps


def step_of(shunt: Shunt, position: float) -> float:
    """pandapower's step for a position. It counts from 0."""
    return position - min(shunt.min_position, 0)


def shunt_cells(shunt: Shunt) -> tuple[Cells, complex]:
    """A shunt's row, and the power in kVA that its sections do not account for."""
    power_kva, step_kva = complex(shunt.p_kw, shunt.q_kvar), complex(shunt.step_kw, shunt.step_kvar)
    step, max_step = step_of(shunt, shunt.position), step_of(shunt, shunt.max_position)
    if not step_kva or shunt.min_position == shunt.max_position:
        step_kva, step, max_step = power_kva, 1, 1
    cells = {"p_mw": step_kva.real / 1e3, "q_mvar": step_kva.imag / 1e3, "step": step, "max_step": max_step}
    return cells, power_kva - step * step_kva
