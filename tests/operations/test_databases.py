"""PostgreSQL as others set it up: behind a pooler, in another encoding, with few rights."""

from contextlib import closing
from datetime import UTC, datetime
from uuid import uuid4

import httpx
import psycopg
import pytest
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings
from fluxledger_schemas.problems import BadInputError
from tests.support.pgbouncer import pooled
from tests.support.processes import fluxledger

SERVICES = ("capture", "reporting")


def opened(url, service="capture"):
    return closing(Database(Settings(database_url=url), service))


def migrate(url, service="capture"):
    with opened(url, service) as database:
        database.migrate()
        assert database.is_migrated()


def run(url, statement):
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.description and [row[0] for row in cursor]


def tables_in(url, schema):
    return run(url, f"SELECT tablename FROM pg_tables WHERE schemaname = '{schema}' ORDER BY 1")


def name_of(url):
    return url.rpartition("/")[2]


@pytest.fixture
def url(postgres):
    return postgres.new_database_url()


@pytest.fixture
def role(url):
    name = f"role_{uuid4().hex}"
    run(url, f"CREATE ROLE {name} LOGIN")
    return name


def as_role(url, role):
    return str(httpx.URL(url).copy_with(username=role))


def in_encoding(url, encoding):
    run(url, f"CREATE DATABASE {name_of(url)}_other ENCODING '{encoding}' TEMPLATE template0")
    return f"{url}_other"


@pytest.mark.parametrize("mode", ["session", "transaction"])
def test_behind_pgbouncer_each_service_has_its_schema_and_utc(url, tmp_path, mode):
    run(url, f"ALTER DATABASE {name_of(url)} SET timezone = 'Asia/Dhaka'")
    with pooled(url, tmp_path, mode) as pooled_url:
        for service in SERVICES:
            migrate(pooled_url, service)
            with opened(pooled_url, service) as database:
                for transaction in (database.read, database.snapshot, database.write):
                    with transaction() as session:
                        schema, now = session.execute(text("SELECT current_schema(), now()")).one()
                    assert (schema, now.utcoffset()) == (service, datetime.now(UTC).utcoffset())
    assert tables_in(url, "public") == []


@pytest.mark.parametrize("service", SERVICES)
def test_tables_that_an_earlier_release_left_in_public_are_taken_back(url, service):
    migrate(url, service)
    ours = tables_in(url, service)
    # As a pooler with `ignore_startup_parameters = options` had them.
    run(url, f"DROP SCHEMA public; ALTER SCHEMA {service} RENAME TO public; CREATE SCHEMA {service}")
    run(url, "CREATE TABLE public.someone_elses ()")

    for each in reversed(SERVICES):
        migrate(url, each)

    assert tables_in(url, service) == ours
    assert tables_in(url, "public") == ["someone_elses"]
    with pytest.raises(DBAPIError, match="append"), opened(url) as database, database.write() as session:
        session.execute(text("DELETE FROM ledger"))


def test_a_new_database_that_cannot_hold_every_text_is_refused_without_a_traceback(url, tmp_path):
    other = in_encoding(url, "SQL_ASCII")
    done = fluxledger("token", "--role", "admin", "--data", tmp_path, check=False, database_url=other)
    assert done.returncode == 2
    assert done.stderr.startswith("fluxledger: the database's encoding is SQL_ASCII, and must be UTF8")


def test_a_latin_1_database_is_refused_when_new_and_opens_once_in_use(url, monkeypatch, caplog):
    other = in_encoding(url, "LATIN1")
    with pytest.raises(BadInputError, match="LATIN1, and must be UTF8"):
        migrate(other)
    with monkeypatch.context() as as_before:
        as_before.setattr("fluxledger_kit.postgres.check_encoding", lambda *_: None)
        migrate(other)

    migrate(other)
    assert "LATIN1, which can't hold every text" in caplog.text


def test_a_role_without_create_is_told_the_grant_that_mends_it(url, role):
    with pytest.raises(BadInputError, match="may not make the schema capture") as refused:
        migrate(as_role(url, role))
    run(url, str(refused.value).partition("run: ")[2])
    migrate(as_role(url, role))


def test_a_role_without_create_works_in_a_schema_that_was_made_for_it(url, role):
    run(url, "CREATE SCHEMA capture")
    with pytest.raises(BadInputError, match="may not use the schema capture") as refused:
        migrate(as_role(url, role))
    run(url, str(refused.value).partition("run: ")[2])
    migrate(as_role(url, role))


def test_another_roles_tables_and_a_read_only_server_are_explained(url, role):
    migrate(url)
    run(url, f"GRANT USAGE ON SCHEMA capture TO {role}")
    with pytest.raises(BadInputError, match="permission denied for table"):
        migrate(as_role(url, role))

    run(url, f"ALTER DATABASE {name_of(url)} SET default_transaction_read_only = on")
    with pytest.raises(BadInputError, match="read-only transaction"):
        migrate(url, "reporting")
