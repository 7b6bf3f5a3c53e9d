"""What a case means, against PYPOWER and published figures."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adapters.matpower import read_matpower
from adapters.verification.solve import solve_state
from schemas.findings import InputError
from schemas.reading import InputSettings, NamedSource
from schemas.study import Study
from tests.matpower.cases import DATA, SMALL, solve_with_pypower

DISTRIBUTION = """4_dist 10ba 12da 15da 15nbr 16am 16ci 17me 18 18nbr 22 28da 33bw 33mg 34sa 38si 51ga 51he 69
70da 74ds 85 94pi 118zh 136ma 141 533mt_hi 533mt_lo 1197"""
# These add a baseKV of 0, taps, phase shifts and conductances.
TRANSMISSION = "14 89pegase"


def solve(feeder):
    """Without reactive limits, which PYPOWER cannot keep."""
    units = [unit.model_copy(update={"min_q_kvar": None, "max_q_kvar": None}) for unit in feeder.generators]
    return solve_state(feeder.model_copy(update={"generators": tuple(units)}), Study(), feeder.open_ids)


def codes(reading):
    return {finding.code for finding in reading.findings}


def assert_as_pypower(feeder, text):
    solved, (loss_kw, voltages_pu) = solve(feeder), solve_with_pypower(text)
    assert solved.loss_kw == pytest.approx(loss_kw, abs=0.005)
    assert solved.vm_pu == pytest.approx(voltages_pu, abs=5e-6)


@pytest.mark.parametrize("name", f"{DISTRIBUTION} {TRANSMISSION}".split())
def test_matpowers_own_cases_solve_as_in_pypower(name):
    path = DATA / f"case{name}.m"
    assert_as_pypower(read_matpower(path, InputSettings()).feeder, path.read_text(errors="replace"))


@pytest.mark.parametrize(
    ("name", "loss_kw", "ties"), [("33bw", 202.677, range(33, 38)), ("118zh", 1298.092, range(118, 133))]
)
def test_published_losses_and_ties_by_row_number(name, loss_kw, ties):
    reading = read_matpower(DATA / f"case{name}.m", InputSettings())
    assert solve(reading.feeder).loss_kw == pytest.approx(loss_kw, abs=5e-4)
    assert reading.feeder.open_ids == tuple(map(str, ties))
    assert (reading.format, codes(reading)) == ("matpower", {"unused_table"})


def test_values_of_one_phase_are_read_as_they_stand_with_a_warning():
    reading = read_matpower(DATA / "case533mt_hi.m", InputSettings())
    assert 3 * solve(reading.feeder).loss_kw == pytest.approx(525.371, abs=2e-3)
    assert "per_phase_values" in codes(reading)


@settings(max_examples=12)
@given(
    tap=st.sampled_from([0, 0.95, 1, 1.04]),
    shift=st.sampled_from([0, -3, 2]),
    charging=st.sampled_from([0, 0.05, -0.02]),
    rating=st.sampled_from([0, 6.3]),
    base_kv=st.sampled_from([0, 0.4, 20, 110]),
    bus_type=st.sampled_from([1, 2]),
    ends=st.sampled_from(["2 3", "3 2"]),
)
def test_any_branch_in_a_loop_solves_as_in_pypower(
    read, tap, shift, charging, rating, base_kv, bus_type, ends
):
    text = (
        SMALL.replace("2 3 0.02 0.03 0 0 0 0 0 0", f"{ends} 0.02 0.03 {charging} {rating} 0 0 {tap} {shift}")
        .replace("0 0 0 0 0 0 0;", "0 0 0 0 0 0 1;")
        .replace("3 1 2   0.8 0 0 1 1 0 20", f"3 {bus_type} 2 0.8 0.1 0.4 1 1 0 {base_kv}")
        .replace("1 10 0;", "1 10 0;\n3 0.5 0.2 99 -99 1.01 100 1 10 0;\n2 7 7 9 -9 1 100 0 10 0;")
    )
    reading = read(text)
    assert_as_pypower(reading.feeder, text)
    assert reading.feeder.generators[0].target_vm_pu == (1.01 if bus_type == 2 else None)
    assert ("nominal_voltage_assumed" in codes(reading)) == (base_kv == 0)


def test_limits_areas_and_names_are_kept(read):
    text = SMALL.replace("0.02 0 0", "0.02 0 6.9282").replace("0.03 0 0 0", "0.03 0 Inf 0")
    feeder = read(text + "mpc.bus_name = {'St John''s'; \"50% [a;b]\"\n 'Åby  '};").feeder
    assert [branch.max_i_a for branch in feeder.branches] == [pytest.approx(200, abs=1e-3), None, None]
    assert [bus.name for bus in feeder.buses] == ["St John's", "50% [a;b]", "Åby"]
    assert {(bus.vmin_pu, bus.vmax_pu, bus.area) for bus in feeder.buses} == {(0.9, 1.1, "1")}


def test_equal_voltage_limits_are_no_limits(read):
    reading = read(SMALL.replace("1.1 0.9", "1 1"))
    assert {(bus.vmin_pu, bus.vmax_pu) for bus in reading.feeder.buses} == {(None, None)}
    assert [finding.cause.endswith("Buses: 2, 3.") for finding in reading.findings] == [True]


def test_the_last_set_point_on_a_bus_holds(read):
    text = SMALL.replace("1 10 0;", "1 10 0; 1 0 0 9 -9 1.0 100 1 10 0")
    reading = read(text)
    assert ([source.vm_pu for source in reading.feeder.sources], codes(reading)) == (
        [1],
        {"conflicting_set_points"},
    )


def test_voltages_that_differ_by_rounding_are_one_level(read):
    feeder = read(SMALL.replace("0.8 0 0 1 1 0 20", "0.8 0 0 1 1 0 20.0001")).feeder
    assert (feeder.transformers, feeder.open_ids) == ((), ("3",))


def test_loads_in_kilowatts_are_doubted(read):
    reading = read(SMALL + "mpc.bus(:, 3:4) = mpc.bus(:, 3:4) * 1000")
    assert codes(reading) == {"implausible_value", "implausible_impedance"}


def test_an_isolated_bus_takes_its_load_with_it(read):
    text = SMALL.replace("3 1 2 ", "3 4 2 ")
    assert_as_pypower(read(text).feeder, text)


def test_a_transformer_that_is_switched_off_is_no_tie(read):
    reading = read(SMALL.replace("0.04 0 0 0 0 0", "0.04 0 0 0 0 1.02"))
    assert (reading.feeder.open_ids, codes(reading)) == ((), {"transformer_out_of_service"})


def test_a_study_can_name_the_source(read):
    text = SMALL.replace("100 1 10", "100 0 10")
    with pytest.raises(InputError, match="source"):
        read(text)
    reading = read(text, sources=[NamedSource(bus="1", vm_pu=1.02)])
    assert_as_pypower(reading.feeder, SMALL)
    assert "reference_without_generator" in codes(reading)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("2 1 1.5", "2 7 1.5", 6, "bus type"),
        ("3 1 2 ", "2 1 2 ", 7, "2"),
        ("2 3 0.02", "2 9 0.02", 14, "9"),
        ("2 3 0.02", "2 3 -0.02", 14, "0"),
        ("2 1 1.5", "2 1 -9999", 6, "no value"),
        ("mpc.gen =", "mpc.dcline = [1 2 1 5 5];\nmpc.gen =", 9, "DC lines"),
    ],
)
def test_bad_data_is_refused_with_its_line(read, old, new, line, words):
    with pytest.raises(InputError, match=rf"small\.m, line {line}\b.*{words}"):
        read(SMALL.replace(old, new))
