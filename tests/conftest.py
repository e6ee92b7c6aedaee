import gc

import pytest
from hypothesis import HealthCheck, settings

from tests.support.installation import Installation
from tests.support.postgres import Postgres

# As the command does, so that the collector does not keep going through all that the tests import.
gc.set_threshold(20_000)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

#: Tests that share servers or rendered reports go to one worker, so that those are made once. The longest
#: come first, so that the workers end together. Any other file is a group of its own.
_GROUPS = (
    ("browser/field",),
    ("browser/office",),
    # One after the other, so that one installation on PostgreSQL serves them all.
    (
        "capture",
        "operations/test_many_phones",
        "reporting/reports",
        "reporting/jobs",
        "reporting/webhooks",
        "reporting/results",
        "reporting/exports",
        "reporting/test_client",
    ),
    ("reporting/verification",),
    ("operations/test_install",),
    ("cli", "calculation/test_cases"),
    ("operations/test_backup",),
    ("api",),
    ("reporting/workbook",),
    ("operations/test_scale_out",),
    ("released", "reporting/test_integration_guide"),
    ("operations/test_serve",),
    ("operations/test_crashes",),
    ("calculation/test_printed", "calculation/am0025/test_trace", "reporting/documents/test_calculation"),
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    def rank(item):
        path = item.nodeid.removeprefix("tests/")
        return next((place for place, group in enumerate(_GROUPS) if path.startswith(group)), len(_GROUPS))

    items.sort(key=rank)
    for item in items:
        item.add_marker(pytest.mark.xdist_group(rank(item) if rank(item) < len(_GROUPS) else item.path.stem))


def pytest_collection_finish():
    """All that is imported by now lasts the session."""
    gc.freeze()


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(scope="session")
def installation(tmp_path_factory):
    """`fluxledger serve` on SQLite, shared by all tests: give your projects ids of their own."""
    with Installation(tmp_path_factory.mktemp("installation")) as running:
        yield running


@pytest.fixture(scope="session")
def postgres_installation(tmp_path_factory, postgres):
    with Installation(
        tmp_path_factory.mktemp("installation"), database_url=postgres.new_database_url()
    ) as running:
        yield running


@pytest.fixture(scope="session", params=["sqlite", "postgres"])
def each_installation(request):
    """The shared installation on each database in turn, for service tests."""
    return request.getfixturevalue("installation" if request.param == "sqlite" else "postgres_installation")


@pytest.fixture(params=["sqlite", "postgres"])
def each_database_url(request):
    """The `database_url` of an empty database of each kind, for tests that start their own processes."""
    return request.getfixturevalue("postgres").new_database_url() if request.param == "postgres" else None
