from fluxledger_capture.tables import METADATA
from fluxledger_kit.database import run_migrations

run_migrations("capture", METADATA, telltale="ledger_heads")
