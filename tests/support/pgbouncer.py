"""A real PgBouncer in front of the tests' PostgreSQL."""

import os
import shutil
from contextlib import contextmanager

import httpx

from tests.support.processes import Process, free_port, wait_until


@contextmanager
def pooled(database_url, folder, mode="transaction"):
    """Gives the database's URL through a pooler that wipes a session whenever it gets one back."""
    program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
    assert program, "PgBouncer is missing: sudo apt-get install pgbouncer"
    server, port = httpx.URL(database_url), free_port()
    config = folder / "pgbouncer.ini"
    config.write_text(
        f"[databases]\n* = host={server.host} port={server.port} user={server.username}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
        f"pool_mode = {mode}\nserver_reset_query_always = 1\nmax_client_conn = 200\n"
    )
    # It refuses to run as root.
    user = ["--user", "postgres"] if os.geteuid() == 0 else []
    with Process([program, *user, config], folder / "pgbouncer.log") as pooler:
        wait_until(lambda: "process up" in pooler.wait_ready().log, "PgBouncer")
        yield str(server.copy_with(port=port))
