import pytest

from flows.study.checks import check_study
from schemas import Study
from tests.cli.made_runs import ring


def installed(*sites):
    return {"sites": {"installed": [{"site": site, "rating_mva": 1} for site in sites]}}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"scope": {"locked": ["Tie"]}},
            "scope.locked: The feeder has no switch or branch with the id 'Tie'. Did you mean 'tie'?",
        ),
        ({"scope": {"operable": ["Mill Lane"]}}, "That is a name: use its id, 'tie'."),
        ({"sites": {"allowed": ["zzz"]}}, "Choose from a, b, tie."),
        ({"sites": {"forbidden": ["zzz"]}}, "sites.forbidden: "),
        ({"switching": {"never_parallel": ["zzz"]}}, "switching.never_parallel: "),
        ({"scope": {"locked": ["a"], "operable": ["a"]}}, "'a' is also in scope.locked."),
        ({"sites": {"allowed": ["a"], "forbidden": ["a"]}}, "'a' is also in sites.allowed."),
        (installed("zzz"), "sites.installed: The feeder has no switch"),
        (installed("a"), "but 'a' is closed."),
        (installed("tie", "tie"), "2 SOPs are installed at 'tie'."),
        ({"scope": {"levels_kv": 11}}, "No bus is at 11 kV. Choose from 10."),
        ({"scope": {"areas": "Nort"}}, "Did you mean 'North'?"),
        ({"vmin": 1.06}, "vmin: At bus '1' and 2 more, vmin (1.06) lies above vmax (1.05)."),
        ({"vmax": 0.9}, "vmax: At bus '1'"),
        ({"kind": "schedule"}, "--profiles"),
    ],
)
def test_a_mistake_is_named_with_its_fix(settings, message):
    [finding] = check_study(Study(**settings), ring())
    assert finding.severity == "error"
    assert message in str(finding)


def test_all_mistakes_are_reported_at_once():
    study = Study(vmin=1.1, scope={"locked": ["x", "y"], "areas": ["South"]})
    codes = [finding.code for finding in check_study(study, ring())]
    assert codes == ["unknown_id", "unknown_id", "unknown_area", "empty_voltage_band"]


def test_a_sound_study_has_no_findings():
    study = Study(scope={"locked": ["a"], "levels_kv": 10, "areas": "North"}, **installed("tie"))
    assert check_study(study, ring()) == ()


def test_a_proof_is_said_to_be_for_plans_only():
    assert check_study(Study(prove=True), ring()) == ()
    [finding] = check_study(Study(prove=True, kind="pareto"), ring())
    assert (finding.severity, finding.code) == ("warning", "no_bound")
