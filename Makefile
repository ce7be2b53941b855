PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed
READY_TO_TEST := $(VENV)/.installed-dev
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --constraint requirements.lock

.PHONY: run test lint docs lock

run: $(READY)  ## Build the warehouse and the report
	@$(BIN)/pvcost run

test: $(READY_TO_TEST)  ## Run the tests
	$(BIN)/pytest -n auto

lint: $(READY_TO_TEST)  ## Check style, types and the direction of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(READY)  ## Write the generated pages of the manual
	$(BIN)/python -m docs.generate

lock:  ## Pin the dependencies again; needs uv
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

$(READY): pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "pvcost needs Python 3.11 or later: make PYTHON=python3.11")'
	@echo "Installing pvcost and its pinned dependencies into $(VENV) (first time only)" >&2
	@$(PYTHON) -m venv $(VENV)
	@$(INSTALL) --editable .
	@$(BIN)/python -m compileall -q pvcost etl reports warehouse
	@touch $@

$(READY_TO_TEST): $(READY)
	@echo "Installing the test tools" >&2
	@$(INSTALL) --editable '.[dev]'
	@touch $@
