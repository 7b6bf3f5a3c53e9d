"""Capacitor banks, reactors and equivalent shunts."""

import cmath
from statistics import fmean
from typing import Any

from adapters.cim.classes import SHUNTS
from adapters.cim.controls import Stepper, UnmodelledError, stepped_fields, voltage_target
from adapters.cim.grid import Grid
from adapters.cim.injections import check_placed
from adapters.cim.phases import is_phase_to_neutral, phases_of
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.topology import Node

_USUAL_BAND_PU = 0.02


def read_shunts(grid: Grid) -> None:
    grid.remarks.each(grid.equipment(*SHUNTS), lambda shunt: _read_shunt(grid, shunt))


def _read_shunt(grid: Grid, shunt: Record) -> None:
    end = grid.ends(shunt, 1)[0]
    total_s, step_s, steppers = _admittance_s(grid, shunt, end.node)
    taken_kva, step_kva = (1e3 * siemens.conjugate() * end.node.vn_kv**2 for siemens in (total_s, step_s))
    in_service = grid.state.in_service(shunt) and end.connected
    fields = {"in_service": in_service, "bus": end.node.id, "p_kw": taken_kva.real, "q_kvar": taken_kva.imag}
    if in_service:
        check_placed(end, taken_kva)
    if in_service and grid.state.control(shunt):
        try:
            fields |= _control(grid, shunt, end.node, step_kva, steppers)
        except UnmodelledError as reason:
            cause = f"These shunts regulate, but keep their present sections, since {reason}"
            grid.remarks.note(Remark("warning", "cim_shunts_frozen", cause), shunt)
    grid.add("shunts", shunt, fields)


def _control(
    grid: Grid, shunt: Record, node: Node, step_kva: complex, steppers: list[Stepper]
) -> dict[str, Any]:
    target = voltage_target(grid, shunt, node)._replace(continuous=False)
    if not step_kva.imag:
        raise UnmodelledError("their sections are not all of one size")
    fields = stepped_fields(grid, ("shunt", shunt.id), target, steppers, _USUAL_BAND_PU)
    return fields | {"step_kw": step_kva.real, "step_kvar": step_kva.imag}


def _admittance_s(grid: Grid, shunt: Record, node: Node) -> tuple[complex, complex, list[Stepper]]:
    """The admittance between phases, what one more section adds if all are alike, and what is switched."""
    if shunt.kind == "EquivalentShunt":
        return shunt.complex("g", "b"), 0j, []
    if shunt.kind != "NonlinearShuntCompensator":
        return _linear_admittance_s(grid, shunt, node)
    points = grid.model.referring("NonlinearShuntCompensatorPoint", "NonlinearShuntCompensator", shunt)
    stepper = _stepper(grid, shunt, shunt)._replace(high=len(points))
    if len(points) < stepper.position:
        raise shunt.error("missing_value", "has fewer points than sections.", "Export all its points.")
    sizes = [point.complex("g", "b") for point in points]
    total_s = sum(p.complex("g", "b") for p in points if p.required("sectionNumber") <= stepper.position)
    alike = sizes and all(cmath.isclose(size, sizes[0], rel_tol=1e-3) for size in sizes)
    return complex(total_s), sizes[0] if alike else 0j, [stepper]


def _linear_admittance_s(grid: Grid, shunt: Record, node: Node) -> tuple[complex, complex, list[Stepper]]:
    poles = grid.model.referring("LinearShuntCompensatorPhase", "ShuntCompensator", shunt)
    grid.unbalanced |= bool(poles)
    if poles and "bPerSection" not in shunt.values:
        steppers = [_stepper(grid, pole, shunt) for pole in poles]
        sizes = [_section_s(pole) / (1 if shunt.choice("phaseConnection") == "D" else 3) for pole in poles]
        return sum(size * s.position for size, s in zip(sizes, steppers, strict=True)), sum(sizes), steppers
    by_pole = poles and "sections" not in shunt.values and all("sections" in pole.values for pole in poles)
    steppers = [_stepper(grid, part, shunt) for part in (poles if by_pole else [shunt])]
    single = len(poles or phases_of(grid, shunt, "ShuntCompensator")) == 1
    rated_kv = (shunt.number("nomU") or 0.0) * grid.units.to_kv or node.vn_kv
    size = _section_s(shunt) / (3 if single and is_phase_to_neutral(rated_kv, node.vn_kv) else 1)
    return size * fmean(stepper.position for stepper in steppers), size, steppers


def _stepper(grid: Grid, part: Record, shunt: Record) -> Stepper:
    name = "ShuntCompensator.sections" if part is shunt else "ShuntCompensatorPhase.sections"
    most = part.number("maximumSections") or shunt.number("maximumSections") or 1.0
    return Stepper(part, name, grid.state.sections(part, shunt, name), 0.0, most)


def _section_s(shunt: Record) -> complex:
    return complex(shunt.number("gPerSection") or 0.0, shunt.required("bPerSection"))
