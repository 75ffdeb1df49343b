PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv/lowest
STAMPED_BY := pyproject.toml requirements.txt constraints.txt
QUICK_TESTS := kboost tests/test_layout.py tests/test_surface.py tests/model tests/figures \
	tests/cli/test_commands.py tests/methods/api/test_contract.py tests/io/test_saving.py \
	tests/methods/plan/test_rules.py
# What leans most on other packages: the readers and writers, a kernel of each kind, and the pages.
LOWEST_TESTS := tests/io tests/model tests/figures/charts tests/figures/report \
	tests/cli/test_commands.py tests/cli/test_plan_command.py tests/dashboard/test_lesson_links.py

# The versions in constraints.txt were tested together. A Python or a computer for which some of
# them are not built gets the newest that are.
define install
$(BIN)/python -m pip install --quiet --only-binary :all: -c constraints.txt --editable '$1' || { \
	echo 'The tested versions could not be installed here. Trying the newest that can be.' >&2; \
	$(BIN)/python -m pip install --quiet --prefer-binary --editable '$1'; }
endef

.PHONY: run quick test lint check-install check-lowest constraints docs bench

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

# Another numba would overwrite the usual cache of kernels.
check-lowest: $(LOWEST)/installed
	KBOOST_DATA= NUMBA_CACHE_DIR=$(CURDIR)/$(LOWEST)/kernels \
		$(LOWEST)/bin/python -m pytest -q $(LOWEST_TESTS) $(ARGS)

constraints: .venv/for-constraints
	$(BIN)/uv pip compile pyproject.toml --quiet --all-extras --upgrade --universal \
		--python-version 3.11 --fork-strategy fewest --no-annotate \
		--custom-compile-command 'make constraints' --output-file constraints.txt

docs: .venv/for-docs
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning docs build/docs
	@echo Open build/docs/index.html

bench: .venv/for-test
	$(BIN)/python benchmarks/ordinary.py $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/for-run: $(STAMPED_BY) | $(BIN)/python
	$(call install,.)
	touch $@

.venv/for-%: $(STAMPED_BY) | $(BIN)/python
	$(call install,.[$*])
	touch $@

$(LOWEST)/installed: requirements.txt
	$(PYTHON) -m venv --clear $(LOWEST)
	sed 's/>=/==/' requirements.txt > $(LOWEST)/requirements.txt
	$(LOWEST)/bin/python -m pip install --quiet --no-compile -r $(LOWEST)/requirements.txt \
		cynetdiff igraph playwright polars pydot pytest pytest-timeout
	touch $@
