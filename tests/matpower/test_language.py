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
    ("statement", "named"),
    [
        ("system('echo hello');", "system"),
        ("mpc = scale_load(2, mpc);", "scale_load"),
        ("mpc.bus(:, PD) = mpc.bus(:, PD) * 2;", r"\* 2"),
        ("mpc.bus(:, [PD QD]) = mpc.bus(:, [QD PD]) / 1e3;", "QD PD"),
        ("mpc.branch(3, BR_STATUS) = 1;", "BR_STATUS"),
        ("if false", "if false"),
        ("return; mpc.baseMVA = 1;", "return"),
        ("mpc.storage = [1 2 3];", "mpc.storage"),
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


@settings(max_examples=200)
@given(
    at=st.floats(0, 1),
    length=st.integers(0, 12),
    insert=st.sampled_from(["", " ", "\n", "...", "1e308", "1e-320", "Inf", "0", *"[](){};,'\"%=-^é"]),
)
def test_a_damaged_file_is_read_or_refused_cleanly(read, at, length, insert):
    text = (DATA / "case10ba.m").read_text()
    start = round(at * len(text))
    try:
        assert read(text[:start] + insert + text[start + length :]).feeder.sources
    except InputError as error:
        assert all(finding.file for finding in error.findings if finding.severity == "error")
