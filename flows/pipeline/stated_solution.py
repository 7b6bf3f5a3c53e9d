"""Compares hsop's power flow with the one that the input carries, which alone can show a misreading."""

from collections.abc import Iterator

from schemas import Feeder, Finding, InputError, Study

# Files round their voltages. A balanced equivalent is further from the unbalanced solution by its nature.
TOLERANCE_PU, APPROXIMATE_TOLERANCE_PU = 1e-3, 1e-2


def compare_with_stated(feeder: Feeder, stated_vm_pu: dict[str, float]) -> tuple[Finding, ...]:
    """One finding that gives the largest difference, or none if there is nothing to compare."""
    tolerance_pu = APPROXIMATE_TOLERANCE_PU if feeder.approximate else TOLERANCE_PU
    differences = []
    for variant, frozen, how in _ways_to_solve(feeder) if stated_vm_pu else ():
        if found := _largest_difference(variant, stated_vm_pu, frozen):
            differences.append((*found, how))
            if found[0] <= tolerance_pu:
                break
    if not differences:
        return ()
    difference_pu, bus_id, solved_pu, how = min(differences, key=lambda found: round(found[0], 6))
    name = next(bus.name or bus.id for bus in feeder.buses if bus.id == bus_id)
    where = f"at bus {name}, where the file has {stated_vm_pu[bus_id]:.4f} pu and hsop {solved_pu:.4f}"
    if difference_pu <= tolerance_pu:
        cause = f"The file's own solution agrees with hsop's to {difference_pu:.1g} pu{how}. That is {where}."
        return (Finding(severity="info", code="stated_solution_agrees", cause=cause, element=bus_id),)
    cause = f"The file's own solution differs from hsop's by up to {difference_pu:.4f} pu{how}, {where}."
    fix = (
        "Solve the grid again where it came from, and export it anew. If the difference stays, hsop reads "
        "something near that bus otherwise: do not use its plans until you know what."
    )
    return (
        Finding(severity="warning", code="stated_solution_differs", cause=cause, fix=fix, element=bus_id),
    )


def _ways_to_solve(feeder: Feeder) -> Iterator[tuple[Feeder, bool, str]]:
    """A file does not say which controls ran for its solution. Each way is a feeder, `frozen`, and words."""
    yield feeder, False, ""
    # By default, pandapower runs no controllers, and neither it nor MATPOWER keeps reactive limits.
    at_rest = _cleared(feeder, "generators", curve_vm_pu=(), curve_p_kw=())
    at_rest = _cleared(_cleared(at_rest, "transformers", target_vm_pu=None), "shunts", target_vm_pu=None)
    if at_rest != feeder:
        yield at_rest, False, " when taps, banks and curves stay as saved"
    if (unlimited := _cleared(at_rest, "generators", min_q_kvar=None, max_q_kvar=None)) != at_rest:
        yield unlimited, False, " when generators have no reactive limits"
    yield feeder, True, " when controls are frozen"


def _cleared(feeder: Feeder, table: str, **blanks: object) -> Feeder:
    return feeder.model_copy(
        update={table: tuple(p.model_copy(update=blanks) for p in getattr(feeder, table))}
    )


def _largest_difference(
    feeder: Feeder, stated_vm_pu: dict[str, float], frozen: bool
) -> tuple[float, str, float] | None:
    """Its size, its bus, and hsop's voltage there."""
    import hsop

    try:
        given = hsop.check(feeder, Study(sops=0, freeze_controls=frozen)).given
    except InputError:
        return None
    assert given is not None
    # Load that has supply in the file, and none here, counts as being at no voltage.
    solved = {load.bus: 0.0 for load in feeder.loads if load.in_service and load.p_kw}
    solved |= dict(zip(given.buses.id, given.buses.vm_pu, strict=True))
    return max(
        (
            (abs(vm_pu - stated_vm_pu[bus]), bus, vm_pu)
            for bus, vm_pu in solved.items()
            if bus in stated_vm_pu
        ),
        default=None,
    )
