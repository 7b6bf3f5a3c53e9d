import doctest
import re
from pathlib import Path

import pytest

import flows
from flows.api import prepare

ROOT = Path(__file__).parents[2]


def code_in(page, language):
    return re.findall(
        rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL
    )


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    readme, pages = ROOT / "README.md", sorted((ROOT / "docs").glob("*.md"))
    for page in (readme, *pages):
        for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            assert not anchor or anchor in anchors_in(target), (page.name, path, anchor)
    assert [page.name for page in pages if f"docs/{page.name}" not in readme.read_text("utf-8")] == []


def test_the_python_examples_give_what_they_show(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert (failed, attempted > 0) == (0, True)


def test_the_command_examples_succeed_in_order(hsop):
    lines = "".join(code_in("commands.md", "sh")).splitlines()
    assert lines
    for line in lines:
        result = hsop(line.removeprefix("hsop "))
        assert (result.status, result.err) == (0, ""), line


def test_the_tutorial_prints_what_it_shows(hsop):
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"`([\w/.]+)`:\n\n```\w+\n(.*?)```", page, re.DOTALL):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")
    _, *commands = "".join(code_in("tutorial.md", "console")).split("$ hsop ")
    for line, shown in (command.split("\n", 1) for command in commands):
        result = hsop(line)
        assert (result.status, result.err) == (0, ""), line
        pattern = ".*".join(re.escape(part) for part in re.split(r"\.\.\.\n?", shown))
        assert re.fullmatch(pattern, result.out, re.DOTALL), result.out
    assert "Approved by" in Path("riverside.html").read_text(encoding="utf-8")


def test_the_example_in_the_manual_of_studies_fits_its_feeder(hsop):
    [text] = code_in("study.md", "toml")
    Path("study.toml").write_text(text)
    assert hsop("check --study study.toml").status == 0


@pytest.mark.parametrize("name", [each.stem for each in ROOT.glob("examples/*.toml") if each.stem != "fleet"])
def test_each_example_study_fits_its_feeder(name):
    study = flows.load_study(ROOT / "examples" / f"{name}.toml")
    assert prepare(None, study).run.feeder.name == study.feeder[0]
    assert study.store == ROOT / "results"
