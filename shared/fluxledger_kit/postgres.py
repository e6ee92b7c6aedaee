"""What PostgreSQL needs: a schema for each service, and no state in a session.

A pooler such as PgBouncer refuses settings at connection, and may give each transaction another session.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, Engine, MetaData, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import DBAPIError

from fluxledger_schemas.problems import BadInputError

_log = logging.getLogger(__name__)

CONNECTION_OPTIONS = {
    "client_encoding": "utf8",
    "connect_timeout": 5,
    # A prepared statement belongs to a session, and a plan prepared while a table was empty goes on scanning
    # it whole once it is large.
    "prepare_threshold": None,
}
_VERSION_TABLE = "alembic_version"
_INSUFFICIENT_PRIVILEGE = "42501"
_READ_ONLY = "25006"


def open_engine(url: str, schema: str) -> Engine:
    engine = create_engine(
        make_url(url).set(drivername="postgresql+psycopg"),
        connect_args=CONNECTION_OPTIONS,
        pool_pre_ping=True,
        pool_size=5,
        max_overflow=10,
        pool_timeout=60,
    )

    @event.listens_for(engine, "begin")
    def _begin(connection: Connection) -> None:
        connection.exec_driver_sql(transaction_settings(schema))

    return engine


def transaction_settings(schema: str) -> str:
    """The first statement of every transaction."""
    return f"SET LOCAL search_path = {schema}; SET LOCAL timezone = 'UTC'"


def make_schema(connection: Connection, schema: str) -> None:
    """Asks for no right that it doesn't need: even `IF NOT EXISTS` takes CREATE on the database."""
    role, database, may_create, may_use = connection.execute(
        text(
            "SELECT quote_ident(current_user), quote_ident(current_database()),"
            " has_database_privilege(current_database(), 'CREATE'),"
            " has_schema_privilege(to_regnamespace(:schema)::oid, 'USAGE')"
        ),
        {"schema": schema},
    ).one()
    if may_use:
        return
    if may_use is not None:
        raise BadInputError(
            f"the database role {role} may not use the schema {schema}; "
            f"have its owner run: ALTER SCHEMA {schema} OWNER TO {role}"
        )
    if not may_create:
        raise BadInputError(
            f"the database role {role} may not make the schema {schema}; "
            f"have the database's owner run: GRANT CREATE ON DATABASE {database} TO {role}"
        )
    connection.execute(text(f"CREATE SCHEMA {schema}"))


def check_encoding(connection: Connection, schema: str) -> None:
    """Refuses to begin in a database that can't hold every text. One that is in use already stays in use."""
    encoding = connection.scalar(text("SHOW server_encoding"))
    if encoding == "UTF8":
        return
    advice = "make one with `createdb --encoding UTF8 --locale C --template template0 NAME`"
    if not inspect(connection).has_table(_VERSION_TABLE, schema):
        raise BadInputError(f"the database's encoding is {encoding}, and must be UTF8; {advice}")
    _log.warning(
        "the database is in %s, which can't hold every text; %s, and restore a backup", encoding, advice
    )


def gather_tables(connection: Connection, schema: str, metadata: MetaData, telltale: str) -> None:
    """Behind a pooler that dropped its settings, release 0.1.0 put a service's tables into `public`.

    `telltale` is a table by which to know that the tables there are this service's.
    """
    inspector = inspect(connection)
    strays = set(inspector.get_table_names("public"))
    if {telltale, _VERSION_TABLE} <= strays and not inspector.has_table(_VERSION_TABLE, schema):
        for table in sorted(strays & {*metadata.tables, _VERSION_TABLE}):
            connection.execute(text(f'ALTER TABLE public."{table}" SET SCHEMA {schema}'))


@contextmanager
def explaining_refusals() -> Iterator[None]:
    """For the first use of a database, where a refusal is for the operator to mend."""
    try:
        yield
    except DBAPIError as error:
        if getattr(error.orig, "sqlstate", None) not in (_INSUFFICIENT_PRIVILEGE, _READ_ONLY):
            raise
        raise BadInputError(
            f"the database refused: {str(error.orig).splitlines()[0]}; FLUXLEDGER_DATABASE_URL must name a "
            "server that takes writes, and the role that owns Fluxledger's schemas and tables"
        ) from error
