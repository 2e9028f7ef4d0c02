PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LIBRARIES ?= .venv-libraries

.PHONY: demo test test-long test-libraries  lint bench install-check clean

demo: $(VENV)/.installed
	$(BIN)/wordcheck verify methods/baoab.yaml

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -n auto --dist worksteal

test-long: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -n auto --dist worksteal tests --long

test-libraries: $(LIBRARIES)/.installed
	$(LIBRARIES)/bin/python -m pytest --noconftest tests/libraries/test_jax_libraries.py

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.installed-dev
	$(BIN)/python benchmark/run.py

install-check: $(VENV)/.installed-dev
	PYTHON=$(abspath $(BIN))/python bash .ci/install-check

clean:
	rm -rf $(VENV) $(LIBRARIES) dist .mypy_cache .pytest_cache .ruff_cache .hypothesis

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/.installed

$(LIBRARIES)/.installed: pyproject.toml
	$(PYTHON) -m venv $(LIBRARIES)
	$(LIBRARIES)/bin/python -m pip install --quiet --editable ".[libraries]"
	touch $@
