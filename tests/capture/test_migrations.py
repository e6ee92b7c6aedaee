from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from fluxledger_capture.store import opened_database
from fluxledger_capture.tables import METADATA
from fluxledger_kit.settings import Settings


def test_the_migrations_make_the_tables_that_the_models_describe(tmp_path, each_database_url):
    settings = Settings(data_dir=tmp_path, database_url=each_database_url)
    with opened_database(settings) as database, database.read() as session:
        assert compare_metadata(MigrationContext.configure(session.connection()), METADATA) == []
