import pytest

from adapters.verification.verify import verify_outcome
from schemas import Finding, Outcome, Study, VerificationError
from schemas.plan import Violation
from tests.verification.plans import EXCHANGED, RING, changed, sop, true_plan, true_state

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
    assert verified(plan).verification.loss_difference_kw == pytest.approx(0, abs=1e-6)
    given = true_state(RING, STUDY, RING.open_ids)
    near = given.model_copy(update={"loss_kw": given.loss_kw + 0.009, "vmin_pu": given.vmin_pu - 9e-7})
    outcome = verify_outcome(RING, STUDY, Outcome(given=near))
    assert outcome.given.verification.loss_difference_kw == pytest.approx(-0.009)
    assert outcome.given.verification.voltage_difference_pu == pytest.approx(9e-7)
    assert not outcome.findings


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


def test_load_stays_dead_only_where_a_finding_says_so():
    feeder = changed(RING, "branches", "bc", closed=False)
    stranded = true_plan(feeder, STUDY, feeder.open_ids)
    with rejects("leaves bus c without"):
        verified(stranded, feeder=feeder)
    said = Finding(severity="warning", code="stays_unsupplied", cause="Bus c has no supply.")
    assert verify_outcome(feeder, STUDY, Outcome(plans=[stranded], findings=[said])).findings == (said,)


@pytest.mark.parametrize("mark", ["earthed", "tagged_out"])
def test_a_section_under_work_stays_dead_and_needs_no_supply(mark):
    feeder = changed(changed(RING, "branches", "bc", closed=False), "buses", "c", **{mark: True})
    assert verified(true_plan(feeder, STUDY, feeder.open_ids), feeder=feeder)
    with rejects("makes a section live that is earthed or tagged out, at bus c"):
        verified(true_plan(feeder, STUDY, EXCHANGED), feeder=feeder)
    with rejects("step 1 .* makes a section live"):
        verified(true_plan(feeder, STUDY, feeder.open_ids, moves=["tie", "tie"]), feeder=feeder)
    with rejects("SOP at tie has a terminal without supply"):
        verified(true_plan(feeder, STUDY, feeder.open_ids, [sop("tie", STUDY)]), feeder=feeder)


@pytest.mark.parametrize(
    ("feeder", "scope"),
    [
        (changed(RING, "switches", "end", tagged_out=True), {"operable": ["end"]}),
        (changed(RING, "branches", "be", tagged_out=True), {}),
        (RING, {"locked": ["be"]}),
    ],
)
def test_a_switch_is_held_with_its_line(feeder, scope):
    plan = true_plan(feeder, STUDY, ("isolator", "tie", "coupler"))
    assert verified(plan, Study(scope={"operable": ["de"]}))
    with rejects("moves end"):
        verified(plan, Study(scope={"operable": ["de"]} | scope), feeder)


def test_an_sops_terminal_keeps_the_voltage_band(plan):
    assert plan.vmax_pu == 1.01
    feeder = changed(RING, "branches", "bc", r_ohm=70)
    far = true_plan(feeder, STUDY, EXCHANGED, [sop("bc", STUDY, "to")])
    assert [v.element for v in far.violations] == ["sop:bc:end"]
    with rejects("does not report the overvoltage at sop:bc:end"):
        verified(far.model_copy(update={"feasible": True, "violations": ()}), feeder=feeder)


def test_an_internal_bus_has_no_limits():
    feeder = changed(RING, "buses", "c", internal=True)
    state = true_state(feeder, STUDY, RING.open_ids)
    assert state.vmin_pu > min(state.buses.vm_pu)
    assert verify_outcome(feeder, Study(vmin=state.vmin_pu), Outcome(given=state)).given.feasible


def test_the_answer_is_no_worse_than_a_grid_that_meets_the_limits():
    feeder = changed(RING, "branches", "tie", max_i_a=30)
    given, plan = true_state(feeder, STUDY, RING.open_ids), true_plan(feeder, STUDY, EXCHANGED)
    study = Study(switching={"max_loading_percent": 200})
    worth = (given.loss_kw - plan.loss_kw) * 300 * (1 - 1.065**-15) / 0.065
    money = plan.economics.model_copy(update={"npv_vs_given": worth, "payback_years_vs_given": 0.0})
    plan = plan.model_copy(update={"economics": money})
    with rejects("meets the limits, and the recommended plan does not"):
        verify_outcome(feeder, study, Outcome(given=given, plans=[plan]))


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


def test_a_voltage_on_its_limit_holds():
    outcome = Outcome(given=true_state(RING, STUDY, RING.open_ids))
    assert verify_outcome(RING, Study(vmin=outcome.given.vmin_pu + 1.9e-6), outcome).given.feasible
    with rejects("undervoltage"):
        verify_outcome(RING, Study(vmin=outcome.given.vmin_pu + 2.1e-6), outcome)
