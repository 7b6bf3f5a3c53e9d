"""The little of MATLAB that is understood, and the refusal of the rest."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adapters.matpower.arithmetic import evaluate_row
from schemas.findings import InputError
from tests.matpower.cases import DATA, SMALL

LAST_LINE = SMALL.count("\n") + 1
OHMS = """Vbase = mpc.bus(1, BASE_KV) * 1e3; Sbase = mpc.baseMVA * 1e6;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / Sbase);"""


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("1 -2", [1, -2]),
        ("1 - 2", [-1]),
        ("1- 2 +3", [-1, 3]),
        ("(1 -2) (3)", [-1, 3]),
        ("50/3    -50/3", [50 / 3, -50 / 3]),
        ("1, -2,3,", [1, -2, 3]),
        ("-2^2 2^-1 2^3^2", [-4, 0.5, 64]),
        ("12 / sqrt(4) 2*-pi", [6, -2 * math.pi]),
        ("1d3 .5 5. 3./2 1E-2 -Inf", [1000, 0.5, 5, 1.5, 0.01, -math.inf]),
    ],
)
def test_cells_follow_matlabs_rules(text, cells):
    assert evaluate_row(text, {}) == cells


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(";\n", "\n"),
        lambda text: text.replace(";\n    ", "; ").replace("\n]", "]"),
        lambda text: text.replace(" 0.9;", ", ... it's 100%; ]\n 0.9,;"),
        lambda text: text.replace("\n", " % it's [1; 2\n"),
        lambda text: text.replace("mpc.bus = [", "%{\nmpc.x = f(\n%}\nmpc.bus=[\n% 9 9 9\n"),
        lambda text: text.replace("mpc", "grid"),
        lambda text: text.replace("mpc = small", "[mpc] = small()") + "end",
        lambda text: text.partition("\n")[2],
        lambda text: text.replace("1.5 0.5", "3/2 (2 - 1)/2^1"),
        lambda text: text + "define_constants, mpc.gencost = [2 0 0 3 0 20 0]; mpc.genfuel = {'a'};",
        lambda text: (text + "% Malmö").encode("cp1252"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
    ],
)
def test_spelling_changes_nothing(read, respell):
    assert read(respell(SMALL)).feeder == read(SMALL).feeder


def test_conversions_apply_in_any_spelling(read):
    feeder = read(SMALL + OHMS + "mpc.bus(:,[3 4])=mpc.bus(:,[PD,QD])./1000").feeder
    assert (feeder.branches[0].r_ohm, feeder.branches[0].x_ohm) == pytest.approx((0.01, 0.02))
    assert (feeder.loads[0].p_kw, feeder.loads[0].q_kvar) == pytest.approx((1.5, 0.5))


@pytest.mark.parametrize(
    ("statements", "loads_mva"),
    [
        ("mpc.bus(:, 3:4) = mpc.bus(:, 3:4) * 2;", [3 + 1j, 4 + 1.6j]),
        ("mpc.bus(:, [PD QD]) = mpc.bus(:, [QD PD]);", [0.5 + 1.5j, 0.8 + 2j]),
        ("mpc.bus(end, PD) = mpc.bus(end - 1, PD) + 1;", [1.5 + 0.5j, 2.5 + 0.8j]),
        ("rows = [2 3]; mpc.bus(rows, QD) = [1; 2];", [1.5 + 1j, 2 + 2j]),
        ("mpc.bus(3:-1:2, QD) = [1, 2];", [1.5 + 2j, 2 + 1j]),
        ("mpc.bus([2; 3], [3:4]) = [1 2; 3 4];", [1 + 2j, 3 + 4j]),
        ("p = mpc.bus(:, PD); mpc.bus(:, PD) = 0; mpc.bus(:, QD) = p .* p - p / 2;", [1.5j, 3j]),
        ("kept = mpc.bus; mpc.bus(:, PD) = 9; mpc.bus = kept;", [1.5 + 0.5j, 2 + 0.8j]),
        ("PD = 4; mpc.bus(2, PD) = 1; define_constants; mpc.bus(3, PD) = 1;", [1.5 + 1j, 1 + 0.8j]),
    ],
)
def test_assignments_change_the_cells_that_they_name(read, statements, loads_mva):
    loads = read(SMALL + statements).feeder.loads
    assert [complex(load.p_kw, load.q_kvar) / 1e3 for load in loads] == pytest.approx(loads_mva)


def test_fields_of_ones_own_are_named_and_change_nothing(read):
    reading = read(
        SMALL + "mpc.xy = [0 0; 1 1]; mpc.note = 'a = b'; mpc.if.map = [1 -2]; mpc.tags = {1, 'a'};"
    )
    assert reading.feeder == read(SMALL).feeder
    assert [finding.cause.partition(": ")[2] for finding in reading.findings] == ["if, note, tags, xy."]


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("system('echo hello');", "system"),
        ("mpc = scale_load(2, mpc);", "scale_load"),
        ("mpc.bus(:, PD) = mpc.bus(:, PD) * mpc.bus(:, QD);", "matrix algebra"),
        ("mpc.bus(:, PD) = 1 / mpc.bus(:, VM);", "matrix algebra"),
        ("mpc.bus(:, [PD QD]) = mpc.bus(:, PD);", "3 by 1 values in 3 by 2"),
        ("mpc.branch(4, BR_STATUS) = 1;", "no row 4"),
        ("mpc.branch(1.5, 1) = 1;", "no row 1.5"),
        ("mpc.branch(3, :) = [];", "0 by 0"),
        ("mpc.bus(mpc.bus(:, 2) == 1, PD) = 0;", "=="),
        ("mpc.bus(2) = 0;", "not understood"),
        ("x = 1:1e12;", "cells"),
        ("mpc.note = {'a', eval('1')};", "eval"),
        ("mpc.bus3p = [1 2 3];", "three-phase"),
        ("if false", "if false"),
        ("return; mpc.baseMVA = 1;", "return"),
        ("mpc.gen = mpc.gen';", "mpc.gen"),
        ("mpc.gen = [1 0 0 10 -10 1.02 100 1] * 2;", "mpc.gen"),
        ("mpc.gencost = load('costs');", "load"),
        ("mpc.baseMVA = rand();", "rand"),
        ("[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, QD, PD] = idx_bus;", "idx_bus"),
        ("mpc.bus(:, PD) = mpc.bus(:, PD) * pf;", "`pf`"),
        ("mpc.baseMVA = 1/0;", "divides by zero"),
        ("mpc.baseMVA = sqrt(-1);", "no real value"),
        ("mpc.baseMVA = 9^9^9^9;", "no real value"),
        ("mpc.baseMVA = 0;", "positive"),
        ("mpc.baseMVA = " + "(" * 2000 + "1" + ")" * 2000, "nested"),
        ("mpc.areas = [1 2", "never closed"),
        ("mpc.version = '1';", "version 1"),
    ],
    ids=lambda text: text[:30],
)
def test_anything_else_is_refused_by_name_and_line(read, statement, named):
    with pytest.raises(InputError, match=rf"small\.m, line {LAST_LINE}: .*{named}"):
        read(SMALL + statement)


def test_every_bad_row_is_reported_at_once(read):
    text = SMALL.replace("1.5 0.5", "1.5 load2").replace("2   0.8", "2").replace("0.02 0.03", "NaN 0.03")
    with pytest.raises(InputError) as error:
        read(text + OHMS)
    assert [(finding.row, finding.code) for finding in error.value.findings] == [
        (6, "matpower_expression"),
        (7, "matpower_syntax"),
        (14, "bad_value"),
    ]


def test_ohms_need_a_base_voltage(read):
    with pytest.raises(InputError, match="baseKV is 0"):
        read(SMALL.replace(" 20 ", " 0 ") + OHMS)


def test_a_file_that_is_no_case_says_what_it_lacks(read):
    with pytest.raises(InputError, match=r"does not set mpc\.gen, mpc\.branch"):
        read(SMALL.partition("mpc.gen")[0])


WORDS = ["", " ", "\n", "...", "1e308", "1e-320", "-9999", "Inf", "NaN", "0", "end", "mpc.bus", "[]", ".*"]
SCRIPT = f"""{SMALL}{OHMS}
mpc.bus_name = {{'a'; 'b'; 'c'}};
rows = [2:3, 1]; mpc.bus(rows, [PD QD]) = mpc.bus(rows, 3:4) .^ 2 / sqrt(4);
mpc.branch(end, BR_STATUS) = 1;
"""
CHANGES = st.tuples(
    st.integers(0, 9999), st.integers(0, 12), st.sampled_from([*WORDS, *"[](){};,:'\"%=-^/é\0"])
)


@settings(max_examples=400)
@given(
    st.sampled_from([SCRIPT, (DATA / "case10ba.m").read_text()]), st.lists(CHANGES, min_size=1, max_size=3)
)
def test_a_damaged_file_is_read_or_refused_cleanly(read, text, changes):
    for at, length, insert in changes:
        start = at * len(text) // 10_000
        text = text[:start] + insert + text[start + length :]
    try:
        assert read(text).feeder.sources
    except InputError as error:
        assert str(error)
        assert all(finding.file for finding in error.findings if finding.severity == "error")


@pytest.mark.parametrize("statements", ["a = [1 2];" + "a = [a a];" * 99, "a = 1:1e6;" * 999])
def test_a_short_file_cannot_fill_the_memory(read, statements):
    with pytest.raises(InputError, match="more than"):
        read(SMALL + statements)
