PYTHON ?= python3
BIN := .venv/bin
STAMPED_BY := pyproject.toml requirements.txt

.PHONY: run test lint check-install bench

run: .venv/for-run
	$(BIN)/kboost dashboard $(ARGS)

test: .venv/for-test
	$(BIN)/python -m pytest $(ARGS)

lint: .venv/for-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check-install: .venv/for-test .venv/for-lint
	$(BIN)/python -m pytest .ci/test_install.py

bench: .venv/for-test
	$(BIN)/python benchmarks/speed.py $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/for-run: $(STAMPED_BY) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/for-%: $(STAMPED_BY) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
