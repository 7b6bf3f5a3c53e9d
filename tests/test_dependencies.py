"""What is imported is declared, and what is declared can be tried at its lower bound."""

import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.test_architecture import MAY_IMPORT, ROOT, imports_in

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
REQUIRED = [Requirement(line) for line in PROJECT["dependencies"]]


@pytest.fixture(scope="module")
def distributions():
    return packages_distributions()


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_every_import_is_declared(package, distributions):
    declared = {canonicalize_name(requirement.name) for requirement in REQUIRED}
    imported = {name.split(".")[0] for _, name in imports_in(package)} - {
        *sys.stdlib_module_names,
        *MAY_IMPORT,
    }
    assert {
        name for name in imported if declared.isdisjoint(map(canonicalize_name, distributions.get(name, ())))
    } == set()


def test_every_dependency_has_a_lower_bound_and_a_pin_within_its_bounds():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pins = dict(line.partition(";")[0].strip().split("==") for line in lines)
    for requirement in REQUIRED:
        assert ">=" in str(requirement.specifier), requirement
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier, requirement
