PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := -m pip install --quiet --disable-pip-version-check --no-compile
PYTEST := -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

# Bytecode is written as modules are first used, and the tests start many processes.
unexport PYTHONDONTWRITEBYTECODE
test test-slow lowest: export OPENBLAS_NUM_THREADS = 1

.PHONY: demo test test-slow lint docs bench tables fuzz lowest sage

# uv installs several times sooner. It does not read pip's settings, so pip takes over if it fails.
install = $(BIN)/uv pip install --quiet --python $(VENV) -e '$(1)' || $(BIN)/python $(INSTALL) -e '$(1)'

$(VENV)/.base: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python $(INSTALL) uv
	$(call install,.)
	touch $@

$(VENV)/.dev $(VENV)/.docs: $(VENV)/.%: $(VENV)/.base
	$(call install,.[$*])
	touch $@

demo: $(VENV)/.base
	@mkdir -p build/demo
	$(BIN)/polargrass encode README.md -o build/demo/readme.pg --form hermitian -m 5 -q 2 --force
	$(BIN)/polargrass noise build/demo/readme.pg -o build/demo/damaged.pg --rate 0.3 --seed 1 --force
	$(BIN)/polargrass decode build/demo/damaged.pg -o build/demo/restored.md --force
	cmp README.md build/demo/restored.md
	@echo "The restored file is identical to README.md."

test: $(VENV)/.dev
	$(BIN)/python $(PYTEST) -m "not slow"

test-slow: $(VENV)/.dev
	$(BIN)/python $(PYTEST) -m slow

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

docs: $(VENV)/.docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs . build/site
	@echo "The manual is at build/site/index.html."

# All tests again, on the oldest versions that pyproject.toml allows.
lowest: $(VENV)/.dev
	$(PYTHON) -m venv --clear build/lowest
	$(BIN)/uv pip install --quiet --python build/lowest --resolution lowest-direct -e '.[dev]'
	build/lowest/bin/python $(PYTEST)

# The Sage export, and Sage's own printouts and objects, in passagemath's binary wheels.
sage: $(VENV)/.dev
	$(PYTHON) -m venv build/sage
	build/sage/bin/python $(INSTALL) --only-binary :all: pytest \
	  $(addprefix passagemath-,modules pari flint ntl linbox m4ri-m4rie repl)
	build/sage/bin/python $(INSTALL) -e .
	POLARGRASS_SAGE_PYTHON=$(CURDIR)/build/sage/bin/python $(BIN)/python -m pytest tests/formats/test_sage.py

bench: $(VENV)/.base
	$(BIN)/python benchmarks/run.py $(ONLY)

tables: $(VENV)/.dev
	$(BIN)/python docs/generate.py
	$(BIN)/python docs/generate.py figure

fuzz: $(VENV)/.dev
	$(BIN)/python $(INSTALL) atheris
	$(BIN)/python tests/fuzz/run.py notation -max_total_time=$(or $(SECONDS),300)
	$(BIN)/python tests/fuzz/run.py container -max_total_time=$(or $(SECONDS),300)
