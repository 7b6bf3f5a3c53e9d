# `make` plans the example, `make test` runs the tests, and `make lint` the other checks.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --python $(BIN)/python --quiet --compile-bytecode --constraint constraints.txt

.PHONY: example test lowest lint kernels pins

example: .venv/installed
	$(BIN)/hsop run examples/sweden533.toml

test: kernels
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

# The lowest versions that pyproject.toml allows, in an environment of their own.
LOWEST_TESTS ?= tests/store/test_formats.py tests/orchestration/test_processes.py -k "formats or served"
lowest: $(BIN)/uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/lowest
	$(BIN)/uv pip install --python .venv/lowest/bin/python --quiet --resolution lowest-direct --editable .
	$(BIN)/uv pip install --python .venv/lowest/bin/python --quiet hypothesis psutil pytest
	.venv/lowest/bin/pytest $(LOWEST_TESTS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Without this, each test process would compile them for itself.
kernels: .venv/installed-dev
	$(BIN)/python -m tests.warm_up

# Takes the newest versions that pyproject.toml allows.
pins: $(BIN)/uv
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --upgrade \
		--quiet --no-header --no-annotate --output-file constraints.txt

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt uv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) --editable .
	$(BIN)/python -m compileall -q schemas hsop adapters flows
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) --editable '.[dev]'
	touch $@
