"""Whether the figures of a result are those that pandapower finds."""

from collections.abc import Iterator

from adapters.verification.checks.switching import listed
from adapters.verification.solve import Solved
from schemas.plan import Plan, Verification
from schemas.schedule import Period

POWER_KW = 0.01
VOLTAGE_PU = 1e-6
ANGLE_DEGREE = 1e-3
CURRENT_A = 0.01
CURRENT_SHARE = 1e-4
LOADING_PERCENT = 0.01


def differences(state: Plan | Period, solved: Solved) -> Verification:
    """How far the two solutions lie apart."""
    gaps_pu = [state.vmin_pu - min(solved.vm_pu.values()), state.vmax_pu - max(solved.vm_pu.values())]
    if isinstance(state, Plan):
        buses = zip(state.buses.id, state.buses.vm_pu, strict=True)
        gaps_pu += [vm_pu - solved.vm_pu[bus] for bus, vm_pu in buses if bus in solved.vm_pu]
    return Verification(
        loss_difference_kw=solved.loss_kw - state.loss_kw, voltage_difference_pu=max(map(abs, gaps_pu))
    )


def compare(what: str, own: float, theirs: float, tolerance: float, unit: str) -> Iterator[str]:
    """The two figures must agree."""
    if not abs(own - theirs) <= tolerance:
        yield f"{what} is {own:.8g} {unit}, but pandapower finds {theirs:.8g} {unit}"


def check_summary(state: Plan | Period, solved: Solved, loops: int) -> Iterator[str]:
    """The figures that plans and periods have in common."""
    if solved.stranded_sops:
        yield f"the SOP at {listed(solved.stranded_sops)} has a terminal without supply"
    if solved.loops != loops:
        yield f"it has {solved.loops} closed loops, not {loops}"
    yield from compare("the loss", state.loss_kw, solved.loss_kw, POWER_KW, "kW")
    yield from compare("the lowest voltage", state.vmin_pu, min(solved.vm_pu.values()), VOLTAGE_PU, "pu")
    yield from compare("the highest voltage", state.vmax_pu, max(solved.vm_pu.values()), VOLTAGE_PU, "pu")
    own = state.max_loading_percent or 0.0
    known = [percent for part, percent in solved.loading_percent.items() if part not in solved.undetermined]
    if own < max(known, default=0.0) or len(known) == len(solved.loading_percent):
        yield from compare("the highest loading", own, max(known, default=0.0), loading_margin(own), "%")


def loading_margin(percent: float) -> float:
    """How far apart two solvers may put one loading."""
    return max(LOADING_PERCENT, CURRENT_SHARE * percent)


def check_details(plan: Plan, solved: Solved) -> Iterator[str]:
    """The figures that only a plan has. Of each column, the first disagreement is enough."""
    yield from compare(
        "the converters' loss", plan.converter_loss_kw, solved.converter_loss_kw, POWER_KW, "kW"
    )
    yield from compare("the load", plan.load_kw, solved.load_kw + solved.shunt_kw, POWER_KW, "kW")
    yield from compare("the generation", plan.generation_kw, solved.generation_kw, POWER_KW, "kW")
    for problems in _check_buses(plan, solved), _check_branches(plan, solved):
        if problem := next(problems, None):
            yield problem


def _check_buses(plan: Plan, solved: Solved) -> Iterator[str]:
    buses = plan.buses
    if disputed := solved.vm_pu.keys() ^ set(buses.id):
        yield f"hsop and pandapower differ on whether bus {listed(disputed)} has supply"
        return
    for bus, vm_pu, va_degree in zip(buses.id, buses.vm_pu, buses.va_degree, strict=True):
        yield from compare(f"the voltage at bus {bus}", vm_pu, solved.vm_pu[bus], VOLTAGE_PU, "pu")
        nearest_degree = va_degree + (solved.va_degree[bus] - va_degree + 180) % 360 - 180
        yield from compare(f"the angle at bus {bus}", va_degree, nearest_degree, ANGLE_DEGREE, "degrees")


def _check_branches(plan: Plan, solved: Solved) -> Iterator[str]:
    for part, i_a in zip(plan.branches.id, plan.branches.i_a, strict=True):
        if part not in solved.undetermined:
            margin_a = max(CURRENT_A, CURRENT_SHARE * i_a)
            yield from compare(f"the current in {part}", i_a, solved.i_a.get(part, 0.0), margin_a, "A")
