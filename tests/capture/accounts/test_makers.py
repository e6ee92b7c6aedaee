"""Links, tokens and phones last only as long as their maker's rights."""

from contextlib import closing
from datetime import UTC, datetime
from types import SimpleNamespace
from uuid import UUID, uuid4

import pytest
from alembic import command
from sqlalchemy import MetaData

from fluxledger_capture.accounts.tables import TokenRow
from fluxledger_capture.accounts.tokens import tokens_of
from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings
from tests.capture.site import PASSWORD, code_of, new_email, ok, refusal

LONG_AGO = datetime(2020, 1, 1, tzinfo=UTC)


def let_in(site, maker):
    """One of each thing that a manager can make, and what a token of theirs makes in turn."""

    def post(by, path, **body):
        return ok(by.post(f"{site.url}/{path}", json=body))

    token = post(maker, "tokens", name="Loader", role="manager")
    loader = site.client(token["token"])
    used, unused = (post(maker, "enrolments", name="Technician 1")["code"] for _ in range(2))
    phone = ok(site.browser().post("devices", json={"code": used}))
    return SimpleNamespace(
        keys=[token, phone, post(loader, "tokens", name="Registry", role="verifier")],
        invitations=[post(by, "invitations", email=new_email(), role="manager") for by in (maker, loader)],
        enrolment=unused,
    )


def working(site, made):
    nobody = site.browser()
    return [
        nobody.get("me", headers={"authorization": f"Bearer {key['token']}"}).is_success for key in made.keys
    ]


def assert_shut_out(site, made):
    assert working(site, made) == [False, False, False]
    nobody = site.browser()
    for invitation in made.invitations:
        given = {"code": code_of(invitation), "name": "Back again", "password": PASSWORD}
        assert "whoever made this link" in refusal(nobody.post("join", json=given), 410)
    refusal(nobody.post("devices", json={"code": made.enrolment}), 410)
    assert ok(site.admin.get("invitations"))["items"] == []


@pytest.mark.parametrize("loss", ["removed", "demoted", "disabled"])
def test_what_a_manager_made_ends_with_their_rights_and_does_not_come_back_with_them(site, loss):
    manager, joined = site.person("manager")
    person_id, made = joined["caller"]["id"], let_in(site, manager)
    others = site.client(site.token("verifier")["token"])
    assert working(site, made) == [True, True, True]

    if loss == "removed":
        ok(site.admin.delete(f"members/{person_id}"))
    elif loss == "demoted":
        ok(site.admin.put(f"members/{person_id}", json={"role": "verifier"}))
    else:
        ok(site.root.patch(f"people/{person_id}", json={"disabled": True}))
    assert_shut_out(site, made)
    ok(others.get("summary"))
    actions = [event["action"] for event in ok(site.admin.get("audit"))["items"]]
    assert {"token_paused", "device_paused", "invite_link_ended", "enrol_link_ended"} <= set(actions)

    ok(site.root.patch(f"people/{person_id}", json={"disabled": False}))
    site.admin.put(f"members/{person_id}", json={"role": "manager"})
    assert working(site, made) == [False, False, False]
    refusal(site.browser().post("devices", json={"code": made.enrolment}), 410)


@pytest.mark.parametrize("loss", ["revoked", "expired"])
def test_what_a_token_made_ends_with_it_until_a_manager_takes_it_over(site, other_site, loss):
    maker = site.token("manager")
    made = let_in(site, site.client(maker["token"]))
    if loss == "revoked":
        ok(site.admin.delete(f"tokens/{maker['id']}"))
    else:
        with site.database() as session:
            session.get(TokenRow, UUID(maker["id"])).expires_at = LONG_AGO
    assert_shut_out(site, made)
    loader, phone, registry = (key["id"] for key in made.keys)
    paused = ok(site.manager.get("paused-tokens"))["items"]
    assert [(each["id"], each["paused"]) for each in paused] == [
        (each, "maker_left") for each in (loader, phone, registry)
    ]
    assert ok(site.manager.get("devices"))["items"][0]["paused"] == "maker_left"

    refusal(other_site.manager.post("paused-tokens", json={"resume": [phone]}), 404)
    refusal(site.manager.post("paused-tokens", json={"resume": [phone, str(uuid4())]}), 404)
    refusal(site.manager.post("paused-tokens", json={"resume": [phone], "revoke": [phone]}), 422)
    heir = site.token("manager")
    ok(site.client(heir["token"]).post("paused-tokens", json={"resume": [loader, phone]}))
    assert working(site, made) == [True, True, False]
    refusal(site.browser().post("join/preview", json={"code": code_of(made.invitations[1])}), 410)
    ok(site.manager.post("paused-tokens", json={"revoke": [registry]}))
    assert "revoked" in refusal(site.manager.post("paused-tokens", json={"resume": [registry]}), 409)
    assert ok(site.manager.get("paused-tokens"))["items"] == []

    ok(site.admin.delete(f"tokens/{heir['id']}"))
    assert working(site, made) == [False, False, False]


@pytest.mark.parametrize("loss", [{"disabled": True}, {"is_admin": False}], ids=["disabled", "demoted"])
def test_an_admins_reset_link_ends_with_their_rights(site, loss):
    (admin, leaving), (_, staying) = site.person("manager"), site.person("verifier")
    for each in (leaving, staying):
        ok(site.root.patch(f"people/{each['caller']['id']}", json={"is_admin": True}))
    link = ok(admin.post(f"people/{staying['caller']['id']}/password-reset"))
    own = ok(admin.post(f"{site.url}/tokens", json={"name": "Own", "role": "verifier"}))

    ok(site.root.patch(f"people/{leaving['caller']['id']}", json=loss))

    refusal(site.browser().post("join", json={"code": code_of(link), "password": PASSWORD}), 410)
    # One who is no longer an admin still manages this project.
    assert site.client(own["token"]).get("summary").is_success == ("is_admin" in loss)


def test_a_line_of_tokens_that_made_each_other_holds_for_ten_steps(site):
    nobody, token, statuses = site.browser(), site.server.admin_token, []
    for _ in range(12):
        asked = {"json": {"name": "Next", "role": "manager"}, "headers": {"authorization": f"Bearer {token}"}}
        answer = nobody.post(f"{site.url}/tokens", **asked)
        statuses.append(answer.status_code)
        token = answer.json().get("token")
    assert statuses == [201] * 11 + [401]


def test_a_removed_member_cannot_come_back_by_a_spare_invitation(site):
    _, joined = site.person("manager")
    spare = ok(site.admin.post("invitations", json={"email": joined["email"], "role": "manager"}))
    ok(site.admin.delete(f"members/{joined['caller']['id']}"))
    refusal(site.browser().post("join", json={"code": code_of(spare), "password": PASSWORD}), 410)


def test_an_admin_hands_a_taken_account_to_the_owner_of_its_email(site):
    taker, taken = site.person("manager")
    email, taken_id = taken["email"], taken["caller"]["id"]
    token = ok(taker.post(f"{site.url}/tokens", json={"name": "Way back", "role": "manager"}))["token"]

    link = ok(site.root.post(f"people/{taken_id}/handover", json={"name": "Owner"}), 201)

    # All of this holds before the owner has used the link.
    refusal(taker.get("me"), 401)
    refusal(site.client(token).get("summary"), 401)
    refusal(site.browser().post("session", json={"email": email, "password": PASSWORD}), 401)
    again = ok(site.manager.post("invitations", json={"email": email, "role": "manager"}))
    refusal(
        site.browser().post("join", json={"code": code_of(again), "name": "X", "password": PASSWORD}), 403
    )

    owner = ok(site.browser().post("join", json={"code": code_of(link), "password": "the owner's password"}))
    assert (owner["email"], owner["caller"]["name"]) == (email, "Owner")
    (member,) = ok(site.manager.get("members"))["items"]
    assert (member["person_id"], member["role"]) == (owner["caller"]["id"], "manager")
    assert owner["caller"]["id"] != taken_id
    assert "closed for good" in refusal(site.root.patch(f"people/{taken_id}", json={"disabled": False}), 409)


def test_an_upgrade_finds_each_tokens_maker_and_stops_no_phone(tmp_path, each_database_url):
    staying, gone = uuid4(), uuid4()
    with closing(
        Database(Settings(data_dir=tmp_path, database_url=each_database_url), "capture")
    ) as database:
        database.migrate()
        with database.write() as session:
            connection = session.connection()
            for table in ("crew", "void_requests"):
                connection.exec_driver_sql(f"DROP TABLE {table}")
            for table in ("tokens", "codes"):
                connection.exec_driver_sql(f"DROP INDEX ix_{table}_maker_id")
                connection.exec_driver_sql(f"ALTER TABLE {table} DROP COLUMN maker_id")
            for column in ("orphaned", "unconfirmed"):
                connection.exec_driver_sql(f"ALTER TABLE tokens DROP COLUMN {column}")
            config = database._alembic()
            config.attributes["connection"] = connection
            command.stamp(config, "1")
            (old := MetaData()).reflect(connection)
            for maker in (staying, gone):
                person = {"email": maker.hex, "name": "M", "is_admin": False, "disabled": False}
                connection.execute(old.tables["people"].insert(), {"id": maker.hex, **person})
                for kind in ("token", "device"):
                    row = {"id": uuid4().hex, "secret_hash": uuid4().hex, "kind": kind, "name": maker.hex}
                    row |= {"role": "technician", "project_id": "site", "created_at": LONG_AGO}
                    author = f"M (person {maker.hex[:8]})"
                    connection.execute(old.tables["tokens"].insert(), row | {"created_by": author})
            role = {"person_id": staying.hex, "project_id": "site", "role": "manager"}
            connection.execute(old.tables["memberships"].insert(), role)

        database.migrate()

        with database.read() as session:
            rows = tokens_of(session, "token", None) + tokens_of(session, "device", None)
    assert {(UUID(row["name"]), row["kind"]): (row["maker_id"], row["paused"]) for row in rows} == {
        (staying, "token"): (staying, None),
        (staying, "device"): (staying, None),
        (gone, "token"): (gone, "maker_left"),
        (gone, "device"): (None, None),
    }
