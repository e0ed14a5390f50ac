PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo test lint bench bench-recorder bench-tui bench-stream screenshots base-map

install: .venv/.installed

demo: .venv/.installed
	$(BIN)/adsbtui demo

test: .venv/.dev
	$(BIN)/pytest -n auto

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks.analysis $(ROWS) $(if $(REAL),--real "$(REAL)")

bench-recorder bench-tui bench-stream: bench-%: .venv/.bench
	$(BIN)/python -m benchmarks.$*

screenshots: .venv/.dev
	$(BIN)/python -m scripts.screenshots

base-map: .venv/.dev
	$(BIN)/python -m scripts.base_map

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "adsbtui needs Python 3.11 or later: make PYTHON=python3.11 ..." >&2; exit 1; }
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@$(BIN)/python -m compileall -q adsbtui
	@touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@$(BIN)/python -m compileall -q adsbtui
	@touch $@ .venv/.installed
