PYTHON ?= python3
BIN := .venv/bin
STAMPED_BY := pyproject.toml requirements.txt
QUICK_TESTS := kboost tests/test_layout.py tests/test_surface.py tests/model tests/figures \
	tests/cli/test_commands.py tests/methods/api/test_contract.py tests/io/test_saving.py

.PHONY: run quick test lint check-install docs bench

run: .venv/for-run
	$(BIN)/kboost dashboard $(ARGS)

quick: lint .venv/for-test
	KBOOST_DATA= $(BIN)/python -m pytest -q $(QUICK_TESTS) $(ARGS)

test: .venv/for-test
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal $(ARGS)

lint: .venv/for-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check-install: .venv/for-test .venv/for-lint
	$(BIN)/python -m pytest .ci/test_install.py

docs: .venv/for-docs
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning docs build/docs
	@echo Open build/docs/index.html

bench: .venv/for-test
	$(BIN)/python benchmarks/ordinary.py $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/for-run: $(STAMPED_BY) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/for-%: $(STAMPED_BY) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
