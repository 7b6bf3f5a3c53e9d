"""What only a real process or terminal shows."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

from flows.cli.progress import progress_bar
from flows.summary.blocks import Table
from flows.summary.terminal import write_blocks

HSOP = Path(sys.executable).with_name("hsop")


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_planning_works_beside_the_users_own_packages_and_without_prefect(tmp_path):
    for package in ("flows", "adapters", "schemas", "hsop"):
        (tmp_path / package).mkdir()
        (tmp_path / package / "__init__.py").write_text("raise SystemExit(99)")
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = subprocess.run(
        [HSOP, "plan", "ieee33", "--json"], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert (done.returncode, json.loads(done.stdout)["feasible"]) == (0, True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "pandapower" in imported
    assert imported.isdisjoint({"prefect", "jinja2"})


def test_a_closed_pipe_ends_quietly(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([HSOP, "check", "ieee33"], cwd=tmp_path, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


def test_progress_shows_on_a_terminal_only(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    terminal, pipe = Terminal(), io.StringIO()
    for file in (terminal, pipe):
        with progress_bar(file) as bar:
            bar.begin("Reading")
            bar.advance(0.5, 139.55, False)
    assert "best 139.6 kW" in terminal.getvalue()
    assert pipe.getvalue() == ""


def test_a_narrow_terminal_wraps_text_but_no_figure(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "30")
    terminal = Terminal()
    write_blocks([Table(["Switch", *[">Loss kW"] * 3], [["x" * 36, *["1,234,567.891"] * 3]])], terminal)
    assert terminal.getvalue().count("1,234,567.891") == 3
    assert terminal.getvalue().count("x") == 36
