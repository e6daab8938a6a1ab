PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint bench evidence check-install clean

demo: $(VENV)/.installed
	@$(BIN)/rebarlife demo --report pier-report.html

test: $(VENV)/.with-test
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

lint: $(VENV)/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.with-bench
	OMP_NUM_THREADS=1 $(BIN)/python -m benchmarks $(ONLY)

evidence: $(VENV)/.installed
	$(BIN)/python -m scripts.evidence "$(DATA)"

check-install: $(VENV)/.installed
	$(BIN)/python -m scripts.check_install

clean:
	rm -rf $(VENV)

$(VENV)/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "rebarlife needs Python 3.11 or newer: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(PIP) --editable .
	@touch $@

$(VENV)/.with-%: $(VENV)/.installed
	$(PIP) --editable ".[$*]"
	@touch $@
