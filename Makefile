PYTHON ?= python3
VENV ?= .venv
FUZZ_SECONDS ?= 600
SEED ?= 4
SIZE ?= 300
ifeq ($(OS),Windows_NT)
BIN := $(VENV)/Scripts
else
BIN := $(VENV)/bin
endif

.PHONY: compiled demo test slow thorough lint docs proofs bench measure mutants fuzz

demo: $(VENV)/.run
	@echo "The species tree that the genes were simulated on:"
	@cat examples/species.nwk
	@echo "Its estimate from examples/genes.nwk, in coalescent units:"
	@$(BIN)/wqtheory wqdc examples/genes.nwk --recursive

# Tests start the command many times, which is slow where Python is told to keep no bytecode.
compiled: $(VENV)/.dev
	@$(BIN)/python -m compileall -q wqtheory

test: compiled
	$(BIN)/pytest -q -n auto -m "not slow"

slow: compiled
	$(BIN)/pytest -q -n auto -m slow

thorough: compiled
	HYPOTHESIS_PROFILE=thorough $(BIN)/pytest -q -n auto

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict wqtheory
	$(BIN)/lint-imports

docs: $(VENV)/.dev
	$(BIN)/python -m website

proofs: $(VENV)/.dev
	$(MAKE) -C docs/proofs/coq
	$(BIN)/pytest -q tests/proofs

bench: $(VENV)/.run
	$(BIN)/python benchmarks/run.py $(BENCH)

measure: $(VENV)/.dev
	$(BIN)/python -m tests.plain.measure
	$(BIN)/python -m tests.plain.measure_fast
	$(BIN)/python -m tests.real_runs

mutants: $(VENV)/.dev
	$(BIN)/python -m tests.mutants.run --seed $(SEED) --size $(SIZE) $(MUTANTS)

fuzz: $(VENV)/.dev
	$(BIN)/python -m pip install --quiet atheris
	for reader in newick nexus table weighted tallies map phylip; do \
		$(BIN)/python -m tests.fuzz.run $$reader $(FUZZ_SECONDS) || exit 1; \
	done

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable '.[dev,docs]'
	@touch $@ $(VENV)/.run
