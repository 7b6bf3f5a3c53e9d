import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "schemas": set(),
    "hsop": {"schemas"},
    "adapters": {"schemas"},
    "flows": {"schemas", "hsop", "adapters"},
}
ENGINE_MAY_IMPORT = {
    "model": set(),
    "solver": {"model"},
    "search": {"model", "solver"},
    "switching": {"model", "solver"},
    "bounds": {"model", "solver"},
    "results": {"model", "solver"},
    "studies": {"model", "solver", "search", "switching", "bounds", "results"},
}
HEAVY = {
    "prefect",
    "pandapower",
    "numba",
    "pandas",
    "lxml",
    "openpyxl",
    "plotly",
    "scipy",
    "duckdb",
    "pyarrow",
}


def imports_in(folder):
    """Each file below a folder with each module that it imports, inside functions too."""
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.relative_to(ROOT), alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield from ((path.relative_to(ROOT), f"{node.module}.{alias.name}") for alias in node.names)


def importers(folder, packages):
    return sorted({f"{path}: {name}" for path, name in imports_in(folder) if name.split(".")[0] in packages})


def packages_loaded_by(code):
    script = f"{code}\nimport sys; print(*sys.modules, file=sys.stderr)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    )
    return {name.split(".")[0] for name in done.stderr.split()}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_point_one_way(package):
    forbidden = {*MAY_IMPORT, "tests", "benchmarks"} - MAY_IMPORT[package] - {package}
    assert importers(package, forbidden) == []


def test_every_part_of_the_engine_has_a_layer():
    parts = {path.relative_to(ROOT / "hsop").parts[0] for path in (ROOT / "hsop").rglob("*.py")}
    assert parts - ENGINE_MAY_IMPORT.keys() == {"__init__.py", "control.py"}


@pytest.mark.parametrize("layer", ENGINE_MAY_IMPORT)
def test_the_engine_imports_downward_and_enters_the_solver_by_its_door(layer):
    def allowed(name):
        _, part, *rest = name.split(".")
        below = part in ENGINE_MAY_IMPORT[layer] and (part != "solver" or len(rest) == 1)
        return below or part in (layer, "control")

    imports = imports_in(f"hsop/{layer}")
    assert [
        f"{path}: {name}" for path, name in imports if name.startswith("hsop.") and not allowed(name)
    ] == []


def test_only_kernels_are_compiled():
    found = [line for package in MAY_IMPORT for line in importers(package, {"numba", "llvmlite"})]
    assert [line for line in found if not line.startswith(str(Path("hsop/solver/kernels")))] == []


def test_the_engine_knows_no_format_and_no_terminal():
    formats = {"csv", "json", "lxml", "openpyxl", "pyarrow", "duckdb", "pandapower", "plotly"}
    assert importers("hsop", formats | {"prefect", "rich", "typer"}) == []


def test_only_the_orchestration_knows_prefect():
    found = [line for package in MAY_IMPORT for line in importers(package, {"prefect", "prefect_dask"})]
    assert [line for line in found if not line.startswith(str(Path("flows/orchestration")))] == []


def test_help_imports_nothing_heavy():
    loaded = packages_loaded_by(
        "from flows.cli.app import invoke\nassert invoke(['--help']) == invoke(['plan', '--help']) == 0"
    )
    assert "typer" in loaded
    assert loaded & HEAVY == set()


def test_importing_the_packages_imports_nothing_heavy():
    assert packages_loaded_by("import adapters, flows, hsop, schemas") & HEAVY == set()
