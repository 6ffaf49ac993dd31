PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip --quiet --disable-pip-version-check

# The tests start many processes, and each would compile the whole project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run check test install lint bench soak demo docs requirements system-runtime system-test

run: system-runtime .venv/.runtime
	@exec $(BIN)/gustline serve $(ARGS)

check: lint system-runtime
	$(BIN)/pytest --quiet --numprocesses auto --dist worksteal -m "not slow" $(ARGS)

test: system-test .venv/.dev
	$(BIN)/pytest --numprocesses 4 --dist loadgroup --no-loadscope-reorder $(ARGS)

install: system-runtime .venv/.dev

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install
	$(BIN)/python -m benchmarks.run $(ARGS)

soak: install
	$(BIN)/python -m benchmarks.soak $(ARGS)

demo: install
	$(BIN)/python -m scripts.demo

docs: install
	$(BIN)/python -m scripts.generate_docs

# Needs uv. Its output names no package index.
COMPILE := uv pip compile --quiet --universal --python-version 3.11 --generate-hashes --no-header pyproject.toml
requirements:
	$(COMPILE) --output-file requirements.txt
	$(COMPILE) --extra dev --constraint requirements.txt --output-file requirements-dev.txt

system-runtime system-test:
	@PYTHON=$(PYTHON) sh scripts/system-packages.sh $(@:system-%=%)

$(BIN)/pip:
	@PYTHON=$(PYTHON) sh scripts/system-packages.sh python
	$(PYTHON) -m venv .venv

.venv/.runtime: requirements.txt pyproject.toml | $(BIN)/pip
	$(PIP) install --require-hashes --requirement requirements.txt
	$(PIP) install --no-deps --editable .
	@touch $@

.venv/.dev: requirements-dev.txt pyproject.toml | $(BIN)/pip
	$(PIP) install --no-compile --require-hashes --requirement requirements-dev.txt
	$(PIP) install --no-deps --no-build-isolation --editable .
	@touch $@ .venv/.runtime
