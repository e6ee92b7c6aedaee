export PATH := $(CURDIR)/.venv/bin:$(PATH)

.PHONY: demo test lint benchmark

# Options go in ARGS: make demo ARGS="--port 8080"
demo:
	@scripts/setup run
	@.venv/bin/fluxledger demo $(ARGS)

test:
	@scripts/setup test
	.venv/bin/pytest -n auto --maxprocesses 4 --dist loadfile $(ARGS)

lint:
	@scripts/setup test
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports --no-cache
	cd mobile_pwa && npm run --silent lint && npm run --silent typecheck
	.venv/bin/hadolint docker/Dockerfile
	.venv/bin/check-jsonschema --builtin-schema vendor.compose-spec docker/compose.yaml

benchmark:
	@scripts/setup test
	.venv/bin/python -m tests.benchmarks $(ARGS)
