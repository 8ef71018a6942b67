# Every target installs what it needs into .venv. PYTHON names the interpreter: 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
PROTOC = $(BIN)/python -m grpc_tools.protoc --proto_path=proto $(sort $(wildcard proto/pasaj/v1/*.proto))

.PHONY: demo test lint generate baseline bench

demo: .venv/installed
	@$(BIN)/pasaj demo $(if $(PORT),--port $(PORT))

test: lint
	$(BIN)/pytest --numprocesses 2 --dist loadgroup

lint: .venv/installed-dev node_modules/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/tsc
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

# At each release: from then on `make lint` refuses a change that would break that contract.
baseline: .venv/installed-dev
	$(BIN)/buf build --exclude-source-info --output proto/baseline.binpb

bench: .venv/installed
	set -e; for benchmark in benchmarks/*.py; do $(BIN)/python $$benchmark; done

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Pasaj needs Python 3.11 or later: set PYTHON.")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable .
	@touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable '.[dev]'
	@touch $@

node_modules/installed: package-lock.json
	scripts/system-packages
	npm ci --silent
	@touch $@
