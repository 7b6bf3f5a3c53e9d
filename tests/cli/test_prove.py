import io

from flows.cli.progress import progress_bar


def test_the_bound_is_in_the_json_the_verdict_the_store_and_the_report(hsop, tmp_path):
    result = hsop("plan ieee33 --sops 0 --vmin 0.9 --prove --gap 0.5 --json")
    found = result.json
    assert result.status == 0 and found["proven_infeasible"] is False
    assert 0.995 * found["loss_kw"] <= found["bound_kw"] <= found["loss_kw"] and found["gap_percent"] <= 0.5
    [line] = (line for line in found["verdict"] if line.startswith("Proved: no plan that meets the limits"))
    assert float(line.split(" less than ")[1].split()[0]) <= found["bound_kw"]
    assert hsop('sql "select bound_kw from proof" --json').json["rows"] == [{"bound_kw": found["bound_kw"]}]
    assert hsop(f"report {found['run_id']}").status == 0
    [page] = tmp_path.rglob("*.html")
    assert line in page.read_text(encoding="utf-8")


def test_infeasibility_is_stated_with_what_it_covers(hsop):
    found = hsop("plan ieee33 --sops 0 --prove --json").json
    assert (found["status"], found["proven_infeasible"], found["bound_kw"]) == ("infeasible", True, None)
    assert any(
        line.startswith("Proved: no plan meets the limits without a new SOP") for line in found["verdict"]
    )


def test_without_a_proof_the_fields_are_empty(hsop):
    found = hsop("plan ieee33 --sops 0 --vmin 0.9 --json").json
    assert [found[name] for name in ("bound_kw", "gap_percent", "proven_infeasible")] == [None, None, False]


def test_a_terminal_shows_the_gap(monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setenv("TERM", "xterm")
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    with progress_bar(terminal) as bar:
        bar.begin("Reading")
        bar.prove(0.5, 98.0, 100.0, False)
    assert "bound 98.0 kW, gap 2.00 %" in terminal.getvalue()
