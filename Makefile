# Every target installs what it needs into .venv. PYTHON names the interpreter: 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
# The tests start hundreds of processes, and each would compile the source anew.
unexport PYTHONDONTWRITEBYTECODE
PROTOC = $(BIN)/python -m grpc_tools.protoc --proto_path=proto $(sort $(wildcard proto/pasaj/v1/*.proto))

EXAMPLE := examples/node-interlocking
TOOLS := .venv/installed-dev node_modules/installed $(EXAMPLE)/node_modules/installed
# These run services and databases, which have time limits of their own. The rest get the processor time that is left.
LIVE := tests/live tests/supervision tests/recorder tests/releases

.PHONY: demo test test-live test-logic lint generate baseline bench mutants

demo: .venv/installed
	@$(BIN)/pasaj demo $(if $(PORT),--port $(PORT))

test:
	@$(MAKE) --no-print-directory --jobs 2 $(TOOLS)
	@$(MAKE) --no-print-directory --jobs 3 --output-sync=line lint test-live test-logic

test-live: $(TOOLS)
	$(BIN)/pytest --quiet --numprocesses 3 --dist loadgroup $(LIVE)

test-logic: $(TOOLS)
	nice -n 19 $(BIN)/pytest --quiet --numprocesses 2 --dist loadgroup $(addprefix --ignore ,$(LIVE))

lint: $(TOOLS)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/tsc
	node_modules/.bin/tsc --project $(EXAMPLE)
	$(BIN)/python -m evidence.clauses --check
	$(BIN)/buf lint
	$(BIN)/buf breaking --against proto/baseline.binpb
	$(BIN)/buf format --diff --exit-code
	rm -rf build/generated && mkdir -p build/generated
	$(PROTOC) --python_out=build/generated --pyi_out=build/generated
	diff -r -x '__*' build/generated/pasaj/v1 services/pasaj/v1 || { echo "Run 'make generate'."; exit 1; }

generate: .venv/installed-dev
	rm -f services/pasaj/v1/*_pb2.py*
	$(PROTOC) --python_out=services --pyi_out=services
	$(BIN)/python scripts/generate-docs
	$(BIN)/python -m evidence.clauses

# At each release: from then on `make lint` refuses a change that would break that contract.
baseline: .venv/installed-dev
	$(BIN)/buf build --exclude-source-info --output proto/baseline.binpb

bench: .venv/installed-dev
	set -e; for benchmark in benchmarks/*.py; do $(BIN)/python $$benchmark; done

mutants: .venv/installed-dev
	$(BIN)/python -m evidence.mutation branches
	$(BIN)/python -m evidence.mutation mutants --jobs 2 --patience 6

.venv/installed-dev: EXTRAS := [dev]
.venv/installed .venv/installed-dev: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Pasaj needs Python 3.11 or later: set PYTHON.")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile --constraint constraints.txt --editable '.$(EXTRAS)'
	@touch .venv/installed $@

node_modules/installed: package-lock.json
	scripts/system-packages
	npm ci --silent
	@touch $@

$(EXAMPLE)/node_modules/installed: $(EXAMPLE)/package-lock.json node_modules/installed
	cd $(EXAMPLE) && npm ci --silent
	@touch $@
