"""Compiled kernels are kept between runs."""

import importlib.util
import logging

import pytest
from numba.core import caching

from hsop.solver.kernels.cache import sources_digest

KERNEL = """
from hsop.solver.kernels.compiler import entry

@entry
def double(value):
    return 2 * value
"""


def fresh_kernel(folder):
    """As a new process would find it."""
    path = folder / "doubling.py"
    path.write_text(KERNEL)
    spec = importlib.util.spec_from_file_location("hsop.solver.kernels.compiler", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.double


def test_a_filled_cache_that_cannot_be_written_is_used(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    assert fresh_kernel(tmp_path)(2) == 4

    def refuse(*_, **__):
        raise PermissionError

    # File modes do not bind root, who runs CI.
    monkeypatch.setattr(caching.tempfile, "TemporaryFile", refuse)
    again = fresh_kernel(tmp_path)
    assert again(3) == 6
    assert sum(again.stats.cache_hits.values()) == 1


def test_a_cache_that_cannot_be_filled_gets_a_warning(tmp_path, monkeypatch, caplog):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "cache"))
    with caplog.at_level(logging.WARNING):
        assert fresh_kernel(tmp_path)(2) == 4
    assert str(tmp_path / "file" / "cache") in caplog.text
    assert "NUMBA_CACHE_DIR" in caplog.text


@pytest.mark.parametrize(("changed", "recompiles"), [("top", True), ("leaf", True), ("other", False)])
def test_only_a_change_in_what_a_kernel_imports_compiles_it_again(tmp_path, changed, recompiles):
    sources = {
        "top": "from hsop.solver.kernels import (\n    middle,\n)\n",
        "middle": "from hsop.solver.kernels.leaf import other\n",
        "leaf": "",
        "other": "from hsop.solver.kernels.top import kernel\n",
    }
    for name, text in sources.items():
        (tmp_path / f"{name}.py").write_text(text)
    before = sources_digest(tmp_path / "top.py")
    (tmp_path / f"{changed}.py").write_text(sources[changed] + "LIMIT = 1\n")
    assert (sources_digest(tmp_path / "top.py") != before) == recompiles
