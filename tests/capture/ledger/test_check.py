import json

import pytest
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from tests.capture.making import correction, surface, vent
from tests.capture.site import ok
from tests.support.processes import fluxledger


@pytest.fixture
def filled(lone_site):
    """Entries: 1 the project, 2 and 3 readings, 4 a flagged correction of 2, 5 a change, 6 excludes 3."""
    first, second = vent(), surface()
    lone_site.store(first, second, correction(first, velocity_m_s=-0.1))
    ok(lone_site.put(name="Renamed"))
    ok(lone_site.exclude(second))
    assert lone_site.check() == {"intact": True, "head": lone_site.head(), "broken_at": None, "cause": None}
    return lone_site


def tamper(site, *statements):
    """As the database's owner can: with the triggers out of the way for a moment."""
    with site.database() as session:
        run = session.connection().exec_driver_sql
        if session.connection().dialect.name == "sqlite":
            triggers = run("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").all()
            off, on = [f"DROP TRIGGER {name}" for name, _ in triggers], [sql for _, sql in triggers]
        else:
            off, on = ["ALTER TABLE ledger DISABLE TRIGGER USER"], ["ALTER TABLE ledger ENABLE TRIGGER USER"]
        for statement in (*off, *(f"{each} AND project_id = '{site.id}'" for each in statements), *on):
            run(statement)


def test_the_database_itself_refuses_to_change_the_ledger(filled):
    for statement in ("UPDATE ledger SET author = 'X'", "DELETE FROM ledger"):
        with pytest.raises(DBAPIError, match="append-only"), filled.database() as session:
            session.execute(text(statement))
    assert filled.check()["intact"]


@pytest.mark.parametrize(
    ("position", "change"),
    [
        (2, "body = replace(body, '2.5', '1.5')"),
        (2, "author = 'Someone else'"),
        (2, "received_at = '2020-01-01T00:00:00.000+00:00'"),
        (2, "clock_skew_s = 0"),
        (2, "type = 'file'"),
        (2, "hash = 'x'"),
        (2, "kind = 'logger'"),
        (2, "reading_id = NULL"),
        (2, "time_s = time_s + 1"),
        (2, "in_utc = 1"),
        (2, "place = 'A002'"),
        (2, "round_id = 'x'"),
        (3, "zone = 'B'"),
        (4, "withdraws = 0"),
        (5, "withdraws = 4"),
        (6, "withdraws = 4"),
    ],
)
def test_an_edit_to_any_column_is_caught_at_its_entry(filled, position, change):
    tamper(filled, f"UPDATE ledger SET {change} WHERE position = {position}")
    check = filled.check()
    assert (check["intact"], check["broken_at"]) == (False, position)


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("DELETE FROM ledger WHERE position = 3", "entry 3 is missing"),
        ("DELETE FROM ledger WHERE position > 4", "entry 5 is missing"),
        ("UPDATE ledger SET flags = 0 WHERE position = 4", "flags were changed"),
        ("UPDATE ledger SET flags = 1 WHERE position = 2", "flags were changed"),
        ("UPDATE ledger_heads SET project_position = 1 WHERE position = 6", "not the project"),
        ("UPDATE ledger_heads SET position = 5 WHERE position = 6", "beyond the ledger's recorded end"),
    ],
)
def test_a_lost_entry_a_lost_flag_and_a_moved_head_are_caught(filled, statement, cause):
    tamper(filled, statement)
    check = filled.check()
    assert not check["intact"]
    assert cause in check["cause"]


def test_the_command_catches_a_neatly_cut_tail_by_a_hash_kept_elsewhere(filled):
    def run(*options):
        server = ["--url", filled.server.urls["capture"], "--token", filled.token("verifier")["token"]]
        return fluxledger("check-ledger", filled.id, *server, *options, check=False)

    fifth, last = (entry["hash"] for entry in ok(filled.verifier.get("ledger"))["items"][4:])
    tamper(
        filled,
        "DELETE FROM ledger WHERE position = 6",
        f"UPDATE ledger_heads SET position = 5, hash = '{fifth}' WHERE position = 6",
    )
    intact = run("--holds", fifth)
    assert (intact.returncode, "intact: 5 entries" in intact.stdout) == (0, True)
    broken = run("--holds", last, "--json")
    assert broken.returncode == 1
    assert "cut short" in json.loads(broken.stdout)["cause"]
