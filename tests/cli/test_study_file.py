from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flows.study.file import feeder_locations, load_study
from flows.study.settings import setting_fields
from schemas import InputError, Study
from tests.cli import study_tables


def written(folder, text, encoding="utf-8"):
    path = folder / "north.toml"
    path.write_bytes(text.encode(encoding))
    return path


def problems(path):
    with pytest.raises(InputError) as caught:
        load_study(path)
    return caught.value.findings


def test_paths_are_relative_to_the_file_and_bundled_names_stay(tmp_path):
    study = load_study(written(tmp_path, 'feeder = ["grid", "ieee33"]\nprofiles = "../year.csv"'))
    assert study.name == "north"
    assert study.feeder == (str(tmp_path / "grid"), "ieee33")
    assert (study.profiles, study.store) == (tmp_path.parent / "year.csv", tmp_path / "results")


def test_a_folder_beside_the_study_wins_over_a_bundled_name(tmp_path):
    (tmp_path / "ieee33").mkdir()
    assert load_study(written(tmp_path, 'feeder = "ieee33"')).feeder == (str(tmp_path / "ieee33"),)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_study_is_read_as_windows_saves_it(encoding, tmp_path):
    study = load_study(written(tmp_path, 'name = "Åby"\r\nsops = 3\r\n', encoding))
    assert (study.name, study.sops) == ("Åby", 3)


def test_a_legacy_code_page_is_refused_by_line(tmp_path):
    [finding] = problems(written(tmp_path, 'sops = 3\nname = "Åby"', "cp1252"))
    assert (finding.row, finding.fix) == (2, "Save the study as UTF-8.")


@pytest.mark.parametrize(
    ("text", "line", "setting", "fix"),
    [
        ("\nsop_mvar = 1", 2, "sop_mvar", "Did you mean 'sop_mva'?"),
        ("sop-model = 'ideal'", 1, "sop-model", "Did you mean 'sop_model'?"),
        ("[economic]\nlife_years = 3", 1, "economic", "Did you mean 'economics'?"),
        (
            "[scope]\nremote_only = true\nsops = 1",
            3,
            "scope.sops",
            "It belongs at the top, before any section.",
        ),
        ("cron = '0 6 * * *'", 1, "cron", "It belongs under [serve]."),
        ("sop_model = 'Ideal'", 1, "sop_model", "Did you mean 'ideal'?"),
        ("sops = -1", 1, "sops", "It should be greater than or equal to 0."),
        ("sops = true", 1, "sops", "Write a number."),
        ("sop_mva = [0]", 1, "sop_mva", "It should be greater than 0."),
        ("vmin = nan", 1, "vmin", "It should be a finite number."),
        ("pareto.objectives = ['loss']", 1, "pareto.objectives", "Give at least 2."),
        ("[scope]\nlocked = '7'", 2, "scope.locked", "Write a list, such as [1, 2]."),
        (
            "[[sites.installed]]\nsite = 1\nrating_mva = 1\n[[sites.installed]]\nsite = 2",
            4,
            "sites.installed.rating_mva",
            "Add it.",
        ),
        ("sops = 1\nvmin = 0,95", 2, None, "Write decimals with a point, and lists in [brackets]."),
        ('feeder = "C:\\grids\\north"', 1, None, "Write paths with / or in 'single quotes'."),
        ('feeder = "C:\\feeders\\north"', 1, "feeder", "Write paths with / or in 'single quotes'."),
    ],
)
def test_a_mistake_is_named_with_file_line_setting_and_fix(text, line, setting, fix, tmp_path):
    path = written(tmp_path, text)
    [finding] = problems(path)
    assert (finding.file, finding.row, finding.column, finding.fix) == (str(path), line, setting, fix)


def test_all_mistakes_are_reported_at_once(tmp_path):
    assert {each.row for each in problems(written(tmp_path, "sops = 'two'\nseeed = 1\nvmin = 95"))} == {
        1,
        2,
        3,
    }


@given(
    key=st.sampled_from(list(setting_fields())),
    value=st.sampled_from(
        [
            "-1",
            "1e99",
            "''",
            "'x'",
            '"\\u0000"',
            "'~nobody-at-all/x'",
            "[]",
            "[[]]",
            "{a = 1}",
            "true",
            "2026-01-01",
        ]
    ),
)
def test_any_value_gives_a_study_or_findings(key, value, tmp_path_factory):
    try:
        assert isinstance(load_study(written(tmp_path_factory.mktemp("s"), f"{key} = {value}")), Study)
    except InputError as error:
        assert all(finding.fix and finding.file for finding in error.findings)


def test_patterns_are_expanded_in_order_below_a_folder_with_brackets(tmp_path):
    folder = tmp_path / "exports [2026]"
    (folder / "old").mkdir(parents=True)
    for name in ("b.zip", "a.zip", "old/c.zip", ".partial.zip"):
        (folder / name).touch()
    study = load_study(written(folder, 'feeder = ["**/*.zip", "a.zip", "*.xml", "ieee33"]'))
    assert [Path(each).name for each in feeder_locations(study)] == [
        "a.zip",
        "b.zip",
        "c.zip",
        "*.xml",
        "ieee33",
    ]


def test_the_manual_has_the_settings_of_the_models():
    page = study_tables.PAGE.read_text(encoding="utf-8")
    assert page == study_tables.current_page(), "Run: python -m tests.cli.study_tables"
