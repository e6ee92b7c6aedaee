export PATH := $(CURDIR)/.venv/bin:$(PATH)

.PHONY: demo test test-all lint benchmark tools

# Options go in ARGS: make demo ARGS="--port 8080"
demo:
	@scripts/setup run
	@.venv/bin/fluxledger demo $(ARGS)

# Three workers keep two cores busy, since tests spend time waiting for the processes that they start.
# No test uses these two plugins, which each worker would take seconds to load.
PYTEST := .venv/bin/pytest -n 3 --dist loadgroup --no-loadscope-reorder -p no:schemathesis -p no:anyio

test: tools
	$(PYTEST) -m "not slow" $(ARGS)

test-all:
	@scripts/setup test-all
	$(PYTEST) $(ARGS)

lint: tools
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports --no-cache
	cd mobile_pwa && npm run --silent lint && npm run --silent typecheck
	.venv/bin/hadolint docker/Dockerfile
	.venv/bin/check-jsonschema --builtin-schema vendor.compose-spec docker/compose.yaml

benchmark: tools
	.venv/bin/python -m tests.benchmarks $(ARGS)

tools:
	@scripts/setup test
