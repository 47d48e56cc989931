# `make` runs the Willamette study. Every target sets up .venv first, if it needs to.
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: study setup test lint test-workflow test-slurm test-floor test-install benchmark docs lock

study: setup
	$(BIN)/snakemake --cores $(CORES)

setup: .venv/installed

.venv/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "salmonpva needs Python 3.11 or later. Name one with: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	$(BIN)/python -m compileall -q src
	touch $@

test: lint
	$(BIN)/pytest --numprocesses 2

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/lint-imports
	! grep -rnE --include='*.py' '"models\.\w|spawner_recruit|count_based|life_cycle|tagging' src/salmonpva/base src/salmonpva/data src/salmonpva/engine src/salmonpva/pages
	$(BIN)/mypy

test-workflow: setup
	$(BIN)/pytest --numprocesses 2 -m 'workflow or slow'

# Starts a one-node Slurm on this machine, so it needs root. See docs/cluster.md.
test-slurm: setup
	$(BIN)/pytest -m slurm

# The oldest versions that pyproject.toml allows.
FLOOR := snakemake==9.19.0 snakemake-executor-plugin-slurm==2.8.0

test-floor: build/floor/installed
	build/floor/bin/pytest --numprocesses 2 -m '' $(addprefix tests/workflow/test_,module.py profiles.py running.py) tests/released

build/floor/installed: pyproject.toml Makefile
	$(PYTHON) -m venv --clear build/floor
	build/floor/bin/python -m pip install --quiet $(FLOOR) --editable '.[dev]'
	touch $@

# Installs the wheel and all its dependencies afresh, so it needs a package index.
test-install: setup
	$(BIN)/pytest -m registry

benchmark: setup
	$(BIN)/python benchmarks/run.py $(ARGS)

# Rewrites the reference pages that are generated from the code.
docs: setup
	$(BIN)/python docs/generate.py

# Needs uv.
lock:
	uv pip compile --universal --python-version 3.11 --extra dev --no-header --no-annotate pyproject.toml -o requirements.lock
