from datetime import UTC, datetime
from uuid import UUID, uuid4

import pytest

from fluxledger_capture.accounts.tables import TokenRow
from fluxledger_capture.operator import make_token
from fluxledger_kit.settings import Settings
from fluxledger_schemas.problems import BadInputError
from tests.capture.making import landfill
from tests.capture.site import ok, refusal
from tests.support.processes import fluxledger


def test_a_token_has_a_name_and_a_role_and_only_its_hash_is_kept(site):
    made = ok(site.manager.post("tokens", json={"name": "Registry", "role": "verifier"}), 201)
    me = ok(site.client(made["token"], site.root_url).get("me"))
    assert (me["name"], me["roles"], me["is_admin"]) == ("Registry", {site.id: "verifier"}, False)
    assert made["token"] not in site.manager.get("tokens").text
    with site.database() as session:
        assert made["token"][4:] not in str(session.get(TokenRow, UUID(made["id"])).model_dump())


def test_a_revoked_or_expired_token_stops_at_once(site):
    revoked, expiring = site.token("verifier"), site.token("verifier", expires_at="2199-01-01T00:00:00Z")
    clients = [site.client(each["token"]) for each in (revoked, expiring)]
    assert [client.get("summary").status_code for client in clients] == [200, 200]
    ok(site.manager.delete(f"tokens/{revoked['id']}"))
    with site.database() as session:
        session.get(TokenRow, UUID(expiring["id"])).expires_at = datetime(2020, 1, 1, tzinfo=UTC)
    assert "revoked" in refusal(clients[0].get("summary"), 401)
    assert "expired" in refusal(clients[1].get("summary"), 401)
    past = {"name": "Old", "role": "verifier", "expires_at": "2020-01-01T00:00:00Z"}
    assert "in the past" in refusal(site.manager.post("tokens", json=past), 422)


def test_a_manager_has_no_say_over_admins_or_other_projects(site, other_site):
    refusal(site.manager.post("tokens", json={"name": "Up", "role": "admin"}), 422)
    refusal(site.manager.post(f"{site.root_url}/tokens", json={"name": "Up"}), 403)
    admins = ok(site.root.post("tokens", json={"name": "Monitoring"}))
    for token in (admins, other_site.token("verifier")):
        refusal(site.manager.delete(f"tokens/{token['id']}"), 404)
        ok(site.root.delete(f"tokens/{token['id']}"))


def test_changes_to_access_are_on_record_newest_first(site):
    made = site.token("technician")
    ok(site.admin.delete(f"tokens/{made['id']}"))
    first = ok(site.admin.get("audit", params={"limit": 1}))
    second = ok(site.admin.get("audit", params={"after": first["next"]}))
    assert [event["action"] for event in first["items"] + second["items"]] == [
        "token_revoked",
        "token_created",
    ]


def test_the_command_prints_a_token_with_which_a_manager_creates_their_project(lone_site):
    server, project_id = lone_site.server, f"new-{uuid4().hex}"
    options = [
        "--data",
        server.data_dir,
        "--role",
        "manager",
        "--project",
        project_id,
        "--name",
        "Loader",
        "--days",
        1,
    ]
    done = fluxledger("token", *options, **server.settings)
    (token,) = done.stdout.splitlines()
    assert done.stderr == ""
    ok(
        lone_site.client(token, lone_site.root_url).put(f"projects/{project_id}", json=landfill(project_id)),
        201,
    )


@pytest.mark.parametrize(
    ("role", "project_id", "cause"),
    [
        ("owner", "site", "is not one of admin"),
        ("manager", None, "belongs to one project"),
        ("admin", "site", "name none"),
        ("verifier", "My Site", "is not an id"),
    ],
)
def test_a_token_that_makes_no_sense_is_refused(tmp_path, role, project_id, cause):
    with pytest.raises(BadInputError, match=cause):
        make_token(Settings(data_dir=tmp_path), role, project_id)
