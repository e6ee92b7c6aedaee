"""Every route of the OpenAPI documents, tried by every kind of caller on things that really exist."""

from uuid import UUID

import pytest

from tests.api.documents import OPERATIONS
from tests.api.who_may import ADMINS, PUBLIC, RULES, SERVICES_ONLY, SESSIONS_ONLY
from tests.reporting.projects import load

#: Other routes get `{}`. Whoever is let in is then told 422, and nothing is changed.
BODIES = {
    "change_member": {"role": "technician"},
    "withdraw_import": {"reason": "A test."},
    "set_device_people": {"people": []},
    "decide_void_request": {"action": "decline", "reading_id": str(UUID(int=0))},
}


def each_operation(where=lambda operation: True):
    chosen = [operation for operation in OPERATIONS if operation.id in RULES and where(operation)]
    return pytest.mark.parametrize("operation", chosen, ids=lambda operation: operation.id)


@pytest.fixture(scope="module")
def other_project(site):
    return load(site.capture, keep=lambda _: False)


@pytest.fixture(scope="module")
def callers(site, other_project):
    tokens = {
        "admin": site.services.admin_token,
        **{role: site.token(role) for role in ("manager", "technician", "verifier")},
        "phone": site.phone().token,
        "outsider": site.token("manager", other_project),
        "forger": site.token("manager")[:-4] + "0000",
    }
    return {name: {"authorization": f"Bearer {token}"} for name, token in tokens.items()} | {"nobody": {}}


@pytest.fixture(scope="module")
def managers_session(site):
    joined = site.join("manager")
    return {"cookie": joined.headers["set-cookie"].partition(";")[0]}, joined.json()["csrf_token"]


def status_of(site, operation, headers, *, may_destroy=False, **values):
    for name in operation.path_names:
        if name not in values:
            is_destroyed = (
                may_destroy and operation.method == "DELETE" and operation.path.endswith(f"{name}}}")
            )
            values[name] = site.new(name) if is_destroyed else site.value(name)
    body = BODIES.get(operation.id, {}) if "requestBody" in operation.details else None
    path = operation.path.format(**values)
    return (
        site.http[operation.service].request(operation.method, path, headers=headers, json=body).status_code
    )


def outcome(status):
    return status if status in (401, 403, 404) or status >= 500 else "let in"


def expected(rule, caller):
    if caller in rule.callers:
        return "let in"
    if caller in ("nobody", "forger"):
        return 401
    return 404 if caller == "outsider" and rule.hidden else 403


def test_every_route_has_a_rule_and_every_rule_a_route():
    assert sorted(operation.id for operation in OPERATIONS) == sorted(RULES)


@each_operation()
def test_a_route_lets_in_only_those_who_may(site, callers, operation):
    rule = RULES[operation.id]

    found = {
        caller: outcome(status_of(site, operation, headers, may_destroy=caller in rule.callers))
        for caller, headers in callers.items()
    }

    assert found == {caller: expected(rule, caller) for caller in callers}
    assert ("security" in operation.details) == (rule is not PUBLIC)


@each_operation(
    lambda operation: (
        "project_id" in operation.path_names
        and set(operation.path_names) - {"project_id", "table"}
        and not operation.id.startswith("put_")
    )
)
def test_a_manager_cannot_reach_anothers_thing_through_their_own_project(
    site, callers, other_project, operation
):
    assert status_of(site, operation, callers["outsider"], project_id=other_project) == 404


@each_operation(lambda operation: operation.method != "GET" and RULES[operation.id] not in (PUBLIC, ADMINS))
def test_a_session_writes_only_with_its_csrf_token(site, managers_session, operation):
    cookie, csrf_token = managers_session

    assert status_of(site, operation, cookie) == 403
    if RULES[operation.id] not in (SESSIONS_ONLY, SERVICES_ONLY):
        assert (
            outcome(status_of(site, operation, cookie | {"x-csrf-token": csrf_token}, may_destroy=True))
            == "let in"
        )
