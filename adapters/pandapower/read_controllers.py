"""Reads a net's controllers as data. Each becomes fields of the element that it moves."""

from collections.abc import Callable
from typing import Any

from adapters.pandapower import read_curves as curves
from adapters.pandapower.importer import Importer, Remark
from adapters.pandapower.read_steps import Steps, shunt_steps, tap_steps
from adapters.pandapower.rows import Row, RowError

# How far a tap changer that is told to ignore its range may move the ratio.
UNBOUNDED_PERCENT = 50.0

UNEVEN_STEPS: Remark = (
    "warning",
    "controller_simplified",
    "The steps of these controlled elements differ in size, angle or impedance. hsop takes the mean step "
    "from the present position, so results are approximate at any other",
    "Save the net with them near the positions at which they settle.",
)
SINGLE_SECTIONS: Remark = (
    "warning",
    "controller_simplified",
    "hsop switches these shunts one section at a time from their saved step, whatever `increment` and "
    "`reset_at_init` say",
    None,
)


def read_controller(importer: Importer, row: Row) -> None:
    """Keep a controller's settings for its elements. One that cannot be read is ignored, with a finding."""
    if not row.in_service:
        return
    controller = row.settings("object")
    kind = controller.text("class")
    try:
        if kind is None or kind not in READERS:
            name = f"a {kind[:40]}" if kind else "of a class that is not pandapower's own"
            fix = "Run it before saving the net, to plan with the state that it gives."
            raise RowError("object", f"is {name}, which hsop does not model", fix)
        READERS[kind](importer, controller)
    except RowError as error:
        place = "" if error.column == "object" else f" in `{error.column}`"
        cause = f"Set-points stay as they were saved where a controller {error.cause}{place}"
        importer.remark(("warning", "controllers_ignored", cause, error.fix), row)


def _read_tap_control(importer: Importer, controller: Row) -> None:
    # pandapower 2 has other names for the table and the index.
    table = controller.text("element") or controller.text("trafotable") or "trafo"
    if table not in ("trafo", "trafo3w"):
        raise RowError("element", "names no table of transformers", "Enter trafo or trafo3w.")
    index = "element_index" if "element_index" in controller.cells else "tid"
    sources = [cells for cells in importer.document.rows("ext_grid").values() if cells.get("in_service")]
    for one in controller.each_of(index):
        transformer = one.link(index, table)
        bus = transformer.link(f"{one.text('side')}_bus")
        # pandapower leaves these alone too.
        if not transformer.in_service or any(cells.get("bus") == bus.index for cells in sources):
            continue
        steps = tap_steps(transformer)
        if steps is None:
            fix = "Set the transformer's tap_changer_type, tap_side, tap_step_percent, tap_min and tap_max."
            raise RowError("object", "moves a tap that changes no voltage", fix)
        _regulate(importer, steps, bus, _tap_target(one, steps))


def _tap_target(controller: Row, steps: Steps) -> dict[str, Any]:
    if controller.text("class") == "DiscreteTapControl":
        lower_pu, upper_pu = controller.positive("vm_lower_pu"), controller.positive("vm_upper_pu")
        if upper_pu < lower_pu:
            raise RowError("vm_upper_pu", "has its upper limit below its lower one", "Exchange them.")
        return {"target_vm_pu": (lower_pu + upper_pu) / 2, "dead_band_pu": round(upper_pu - lower_pu, 12)}
    fields: dict[str, Any] = {"target_vm_pu": controller.positive("vm_set_pu"), "tap_continuous": True}
    if not controller.flag("check_tap_bounds", True):
        position, reach = steps.fields["position"], UNBOUNDED_PERCENT // abs(steps.fields["tap_step_percent"])
        fields |= {"min_position": position - reach, "max_position": position + reach}
    return fields


def _read_shunt_control(importer: Importer, controller: Row) -> None:
    shunt = controller.link("shunt_index", "shunt")
    if (steps := shunt_steps(shunt)) is None:
        raise RowError("object", "switches a shunt that has no steps", "Set the shunt's q_mvar and max_step.")
    if not controller.flag("check_step_bounds", True):
        raise RowError("object", "switches a shunt beyond its range", "Set check_step_bounds and max_step.")
    if controller.number("increment", 1.0) != 1 or controller.flag("reset_at_init", False):
        importer.remark(SINGLE_SECTIONS, shunt)
    fields = {
        "target_vm_pu": controller.positive("vm_set_pu"),
        "dead_band_pu": 2 * abs(controller.number("tol")),
        "min_position": min(controller.number("step_min", 0.0), steps.fields["position"]),
    }
    _regulate(importer, steps, controller.link("controlled_bus"), fields)


def _regulate(importer: Importer, steps: Steps, bus: Row, target: dict[str, Any]) -> None:
    importer.control(steps.element, steps.fields | target | {"controlled_bus": bus.id})
    if not steps.even:
        importer.remark_on(UNEVEN_STEPS, steps.element)


READERS: dict[str, Callable[[Importer, Row], None]] = {
    "DiscreteTapControl": _read_tap_control,
    "ContinuousTapControl": _read_tap_control,
    "DiscreteShuntController": _read_shunt_control,
    "CharacteristicControl": curves.read_characteristic_control,
    "DERController": curves.read_der_controller,
}
