import pytest

from adapters.verification.verify import verify_outcome
from schemas import Outcome, Study, VerificationError
from schemas.plan import Violation
from tests.verification.plans import EXCHANGED, RING, changed, hourly_profiles, sop, true_plan

STUDY = Study()
STRICT = Study(vmin=1.0)
WEAK = changed(RING, "branches", "ab", max_i_a=40)


def verified(plan, study=STUDY, feeder=RING, profiles=None):
    return verify_outcome(feeder, study, Outcome(plans=[plan]), profiles).plans[0]


def rejects(message):
    return pytest.raises(VerificationError, match=message)


@pytest.fixture(scope="module")
def plan():
    return true_plan(RING, STUDY, EXCHANGED, [sop("bc", STUDY, "to")])


def test_the_differences_are_stored(plan):
    near = plan.model_copy(update={"loss_kw": plan.loss_kw + 0.009, "vmin_pu": plan.vmin_pu - 9e-7})
    outcome = verify_outcome(
        RING, STUDY, Outcome(given=true_plan(RING, STUDY, RING.open_ids), plans=[near]), None
    )
    assert outcome.given.verification.loss_difference_kw == pytest.approx(0)
    assert outcome.plans[0].verification.loss_difference_kw == pytest.approx(-0.009)
    assert outcome.plans[0].verification.voltage_difference_pu == pytest.approx(9e-7)


@pytest.mark.parametrize(
    ("field", "error", "message"),
    [
        ("loss_kw", 0.011, "the loss"),
        ("converter_loss_kw", -1, "converters' loss"),
        ("load_kw", 5, "the load"),
        ("generation_kw", 1, "the generation"),
        ("vmin_pu", 1.1e-6, "lowest voltage"),
        ("vmax_pu", -1.1e-6, "highest voltage"),
        ("max_loading_percent", -0.1, "highest loading"),
        ("max_loading_percent", 0.1, "highest loading"),
        ("switch_ops", -1, "takes 2 switch operations, not 1"),
        ("loops", -1, "has 1 closed loops, not 0"),
    ],
)
def test_a_wrong_figure_is_caught(plan, field, error, message):
    with rejects(message):
        verified(plan.model_copy(update={field: getattr(plan, field) + error}))


@pytest.mark.parametrize(
    ("table", "column", "error", "message"),
    [
        ("buses", "vm_pu", 2e-6, "voltage at bus a"),
        ("buses", "va_degree", 30, "angle at bus a"),
        ("buses", "id", "?", "whether bus a, a\\? has supply"),
        ("branches", "i_a", 0.5, "current in"),
    ],
)
def test_a_wrong_cell_is_caught(plan, table, column, error, message):
    cells = list(getattr(getattr(plan, table), column))
    cells[1] += error
    with rejects(message):
        verified(plan.model_copy(update={table: getattr(plan, table).model_copy(update={column: cells})}))


@pytest.mark.parametrize(
    ("state", "message"),
    [
        (("end", "coupler"), "closing tie makes a loop"),
        (("bc", "end"), "makes a loop"),
        (("bc", "tie", "end", "coupler"), "cuts off bus c"),
        (("isolator", "end", "coupler"), "moves isolator, which may not move"),
        (("de", "end", "coupler"), "moves de, which may not move"),
        ((*EXCHANGED, "t1"), "opens t1, which is no switch"),
        ((*EXCHANGED, "bc"), "twice"),
    ],
)
def test_a_state_that_is_not_allowed_is_caught_though_its_figures_are_right(state, message):
    with rejects(message):
        verified(true_plan(RING, STUDY, state))


def test_a_loop_may_not_be_traded_for_another():
    feeder = changed(RING, "switches", "coupler", closed=True)
    assert verified(true_plan(feeder, STUDY, RING.open_ids), feeder=feeder).loops == 1
    with rejects("closing tie makes a loop"):
        verified(true_plan(feeder, STUDY, ("end", "coupler")), feeder=feeder)


def test_load_that_switching_can_reach_must_be_supplied():
    feeder = changed(RING, "branches", "bc", closed=False)
    stranded = true_plan(feeder, STUDY, ("bc", "tie", "coupler", "isolator"))
    with rejects("leaves bus c without"):
        verified(stranded, Study(scope={"operable": ["isolator"]}), feeder)
    assert verified(
        stranded, Study(scope={"operable": ["isolator"], "locked": ["bc", "tie", "coupler"]}), feeder
    )


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"reconfigure": False}, "moves bc, tie"),
        ({"scope": {"locked": ["tie"]}}, "moves tie"),
        ({"scope": {"remote_only": True}}, "moves bc, tie"),
        ({"scope": {"areas": ["south"]}}, "moves bc, tie"),
        ({"scope": {"levels_kv": [110]}}, "moves bc, tie"),
        ({"max_switch_ops": 1}, "breaks a limit on switch operations"),
        ({"sops": 0}, "1 new SOPs, where 0"),
        ({"sop_mva": [1, 2]}, "not on offer"),
        ({"sop_model": "ideal"}, "out of balance"),
        ({"sites": {"forbidden": ["bc"]}}, "no SOP is allowed at bc"),
        ({"sites": {"allowed": ["end"]}}, "no SOP is allowed at bc"),
        ({"sites": {"installed": [{"site": "tie", "rating_mva": 1}]}}, "site tie is not open"),
        ({"sites": {"installed": [{"site": "bc", "rating_mva": 1}]}}, "list of those installed"),
        ({"vmin": 1.005}, "does not report the undervoltage"),
        ({"vmax": 1.005}, "does not report the overvoltage at h"),
    ],
)
def test_a_plan_that_ignores_the_study_is_caught(plan, settings, message):
    with rejects(message):
        verified(plan, Study(**settings))


def test_a_single_phase_switch_may_not_move(plan):
    with rejects("moves tie"):
        verified(plan, feeder=changed(RING, "branches", "tie", phases=1))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"site": "ab"}, "site ab is not open"),
        ({"site": "nowhere"}, "site nowhere is not open"),
        ({"end": "from"}, "the loss"),
        ({"q_to_mvar": 2.5}, "above its 2.5"),
        ({"p_from_mw": 0.4001}, "out of balance by 0.10"),
        ({"installed": True}, "list of those installed"),
    ],
)
def test_a_changed_sop_is_caught(plan, fields, message):
    with rejects(message):
        verified(plan.model_copy(update={"sops": (plan.sops[0].model_copy(update=fields),)}))


def test_two_sops_on_a_site_are_caught(plan):
    with rejects("two SOPs on one site"):
        verified(plan.model_copy(update={"sops": plan.sops * 2}))


def test_steps_that_lead_elsewhere_are_caught(plan):
    with rejects("steps leave bc"):
        verified(plan.model_copy(update={"steps": plan.steps[:1]}))


def test_the_grid_as_given_must_be_the_feeders(plan):
    with rejects("grid as it stands: it differs from the feeder at bc, tie"):
        verify_outcome(RING, STUDY, Outcome(given=plan), None)


def test_a_plan_with_no_solution_is_caught(plan):
    with rejects("does not converge"):
        verified(plan, feeder=changed(RING, "loads", "c", p_kw=1e6))


def test_an_infeasible_plan_must_tell_the_truth():
    honest = true_plan(WEAK, STRICT, EXCHANGED)
    assert {violation.kind for violation in verified(honest, STRICT, WEAK).violations} == {
        "undervoltage",
        "overload",
    }
    *others, overload = honest.violations
    invented = Violation(kind="overvoltage", element="a", value=1.06, limit=1.05)
    for fields, message in [
        ({"feasible": True}, "marked feasible"),
        ({"violations": ()}, "marked infeasible"),
        ({"violations": others}, "does not report the overload at ab"),
        ({"violations": (*others, overload.model_copy(update={"value": 101}))}, "overload at ab"),
        ({"violations": (*honest.violations, invented)}, "does not find its overvoltage"),
    ]:
        with rejects(message):
            verified(honest.model_copy(update=fields), STRICT, WEAK)


def test_a_voltage_on_its_limit_holds(plan):
    assert verified(plan, Study(vmin=plan.vmin_pu + 1.9e-6)).feasible
    with rejects("undervoltage"):
        verified(plan, Study(vmin=plan.vmin_pu + 2.1e-6))


def test_with_profiles_a_plan_is_solved_in_its_period():
    profiles = hourly_profiles(RING, [(1, 1), (0.3, 2)])
    elsewhere = (Violation(kind="undervoltage", element="c", value=0.9, limit=0.95),)
    plan = true_plan(profiles.snapshot(RING, 1), STUDY, EXCHANGED)
    plan = plan.model_copy(update={"period": 1, "feasible": False, "violations": elsewhere})
    assert verified(plan, profiles=profiles).verification
    with rejects("the loss"):
        verified(plan.model_copy(update={"period": 0}), profiles=profiles)
