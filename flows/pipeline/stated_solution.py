"""Compares hsop's power flow with the one that the input carries: the one check that can catch a misreading."""

from schemas import Feeder, Finding, InputError, Study

# Files round their voltages. A balanced equivalent is further from the unbalanced solution by its nature.
TOLERANCE_PU, APPROXIMATE_TOLERANCE_PU = 1e-3, 1e-2


def compare_with_stated(feeder: Feeder, stated_vm_pu: dict[str, float]) -> tuple[Finding, ...]:
    """One finding that gives the largest difference, or none if there is nothing to compare."""
    tolerance_pu = APPROXIMATE_TOLERANCE_PU if feeder.approximate else TOLERANCE_PU
    differences = []
    # A file does not say whether its controls ran when it was solved, so either reading may agree.
    for frozen in (False, True) if stated_vm_pu else ():
        if found := _largest_difference(feeder, stated_vm_pu, frozen):
            differences.append(found)
            if found[0] <= tolerance_pu:
                break
    if not differences:
        return ()
    difference_pu, bus_id, solved_pu = min(differences)
    name = next(bus.name or bus.id for bus in feeder.buses if bus.id == bus_id)
    where = f"at bus {name}, where the file has {stated_vm_pu[bus_id]:.4f} pu and hsop {solved_pu:.4f}"
    if difference_pu <= tolerance_pu:
        cause = f"The file's own solution agrees with hsop's to {difference_pu:.1g} pu. That is {where}."
        return (Finding(severity="info", code="stated_solution_agrees", cause=cause, element=bus_id),)
    cause = f"The file's own solution differs from hsop's by up to {difference_pu:.4f} pu, {where}."
    fix = (
        "Solve the grid again where it came from, and export it anew. If the difference stays, hsop reads "
        "something near that bus otherwise: do not use its plans until you know what."
    )
    return (
        Finding(severity="warning", code="stated_solution_differs", cause=cause, fix=fix, element=bus_id),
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
    solved = zip(given.buses.id, given.buses.vm_pu, strict=True)
    return max(
        ((abs(vm_pu - stated_vm_pu[bus]), bus, vm_pu) for bus, vm_pu in solved if bus in stated_vm_pu),
        default=None,
    )
