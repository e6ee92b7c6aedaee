from fluxledger_kit.database import run_migrations
from fluxledger_reporting.tables import metadata

run_migrations("reporting", metadata, telltale="watches")
