"""How the built web apps are served."""

import gzip

import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient

from fluxledger_capture.webapp import mount_webapp
from fluxledger_kit.errors import answer_with_problems


@pytest.fixture
def build(tmp_path, monkeypatch):
    monkeypatch.setenv("FLUXLEDGER_WEBAPP_DIR", str(tmp_path / "build"))
    return tmp_path / "build"


@pytest.fixture
def http(build):
    app = FastAPI()
    app.get("/capture/v1/me")(lambda: "the API")
    answer_with_problems(app)
    mount_webapp(app)
    return TestClient(app, follow_redirects=False)


@pytest.fixture
def built(build):
    for name in ("index.html", "sw.js", "office/index.html", "assets/index-1a2b.js"):
        path = build / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(name)
        path.with_name(f"{path.name}.gz").write_bytes(gzip.compress(name.encode()))


@pytest.mark.usefixtures("built")
class TestWithABuild:
    def test_a_page_may_load_nothing_from_other_hosts_and_run_no_inline_script(self, http):
        policy = http.get("/").headers["content-security-policy"]
        assert policy.startswith("default-src 'self';")
        assert not any(loose in policy for loose in ("unsafe", "http", "*"))

    def test_hashed_assets_are_kept_for_ever_and_all_else_is_checked_each_time(self, http):
        assert "immutable" in http.get("/assets/index-1a2b.js").headers["cache-control"]
        for path in ("/", "/sw.js", "/office/"):
            first = http.get(path)
            assert first.headers["cache-control"] == "no-cache"
            assert http.get(path, headers={"if-none-match": first.headers["etag"]}).status_code == 304

    @pytest.mark.parametrize(("accepted", "encoding"), [("gzip, br", "gzip"), ("identity", None)])
    def test_a_file_is_compressed_only_for_those_who_take_it(self, http, accepted, encoding):
        response = http.get("/sw.js", headers={"accept-encoding": accepted})
        assert (response.text, response.headers.get("content-encoding")) == ("sw.js", encoding)
        assert response.headers["content-type"].startswith("text/javascript")

    def test_a_folder_gets_its_slash_without_naming_a_host(self, http):
        assert http.get("/office").headers["location"] == "/office/"

    def test_the_api_keeps_its_own_refusals(self, http):
        assert http.post("/capture/v1/me").status_code == 405
        assert http.post("/capture/v1/nothing").status_code == 404
        assert http.get("/nothing").headers["content-type"] == "application/problem+json"


def test_without_a_build_the_api_works_and_the_first_page_says_what_to_run(http):
    assert http.get("/capture/v1/me").json() == "the API"
    assert "npm run build" in http.get("/").json()["detail"]
