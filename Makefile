PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

.PHONY: demo test lint wheel-check shapes reference sample bench

demo: $(INSTALLED)  ## Report on the flawed example, then build the invented table of sales.
	$(BIN)/gmn validate examples/flawed.ttl --report reports/flawed.html || test $$? = 1
	$(BIN)/gmn build --config examples/notary/gmn.toml
	@echo "Open reports/flawed.html and examples/notary/report.html in a browser."

test: $(INSTALLED)  ## With SLOW=1, the slow tests too.
	$(BIN)/pytest -n auto $(if $(SLOW),,-m "not slow")

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/gmn ontology check . --fail-on info

wheel-check: $(INSTALLED)  ## Install a built wheel outside the checkout, and run it there.
	PYTHON=$(abspath $(BIN))/python bash scripts/check_wheel.sh

shapes: $(INSTALLED)  ## After an edit to the ontology: rewrite shapes/*/derived.ttl and the sample report.
	$(BIN)/python scripts/derive_shapes.py
	$(BIN)/gmn validate examples/flawed.ttl --report reports/sample.html || test $$? = 1

reference: $(INSTALLED)  ## After an edit to a command or a flag: rewrite docs/command-reference.md.
	$(BIN)/python scripts/command_reference.py

sample: $(INSTALLED)  ## Rewrite the committed sample report, and the pictures of it.
	$(BIN)/gmn validate examples/flawed.ttl --report reports/sample.html || test $$? = 1
	$(BIN)/python scripts/screenshots.py

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks $(ARGS)

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
