from concurrent.futures import ThreadPoolExecutor

from tests.capture.making import reading, surface, vent
from tests.capture.site import ids, ok, refusal


def test_a_project_reads_back_and_putting_it_again_adds_no_entry(site):
    read = site.verifier.get(site.url)
    assert read.headers["etag"] == '"1"'
    assert ok(read)["wells"][0] == site.project["wells"][0] | {"phase": "project"}
    for same in (site.project, read.json()):
        assert ok(site.manager.put(site.url, json=same), 200)["version"] == 1
    assert site.head()["position"] == 1


def test_a_change_is_an_entry_with_its_author_and_reason(site):
    site.store(vent())
    changed = site.manager.put(
        site.url,
        json=site.project | {"name": "Renamed"},
        params={"reason": "Sold."},
        headers={"if-match": '"1"'},
    )
    assert (ok(changed)["name"], changed.headers["etag"]) == ("Renamed", '"3"')
    (change,) = ok(site.verifier.get("dossier"))["project_changes"]
    assert (change["position"], change["author"].split()[0], change["reason"]) == (3, "Manager", "Sold.")


def test_a_change_must_name_the_version_that_it_replaces(site):
    assert "If-Match" in refusal(site.manager.put(site.url, json=site.project | {"name": "Blind"}), 428)
    refusal(site.manager.put(site.url, json=site.project, headers={"if-none-match": "*"}), 412)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda name: site.put('"1"', name=name), "WXYZ"))
    assert sorted(answer.status_code for answer in answers) == [200, 412, 412, 412]
    ok(site.put('W/"2-gzip"', name="Through a proxy"))


def test_a_change_that_would_orphan_readings_is_refused(site):
    ok(site.put(vehicles={"truck": {"fuel": "diesel", "litres_per_km": 0.3}}))
    trip = reading("transport", date="2024-02-01", vehicle="truck", trips=1, extra_km=5)
    point, well = surface(zone="B"), vent(well="B001")
    site.store(trip, point, well)
    without_b = {"wells": site.project["wells"][:-1], "zones": site.project["zones"][:1]}
    for blocker, cause in ((well, "wells: 'B001'"), (point, "zones: 'B'"), (trip, "vehicles: 'truck'")):
        assert refusal(site.put(**without_b), 422).startswith(cause)
        ok(site.exclude(blocker))
    ok(site.put(**without_b))


def test_the_methodology_and_the_id_cannot_change(site):
    kept = {name: site.project[name] for name in ("id", "name", "timezone", "start")}
    other_method = site.manager.put(
        site.url, json=kept | {"methodology": "EB48-13"}, headers={"if-match": "*"}
    )
    assert refusal(other_method, 422).startswith("methodology")
    assert refusal(site.put(id="another"), 422).startswith("id")


def test_a_bad_project_is_refused_with_the_place_from_its_root(site):
    answer = site.put(wells=[site.project["wells"][0] | {"diameter_m": -1}])
    assert ok(answer, 422)["errors"][0]["field"] == "wells[0].diameter_m"
    assert "vent_option" in refusal(site.put(parameters={"vent_optoin": 1}), 422)


def test_a_caller_sees_only_their_own_projects(site, other_site):
    listed = ok(site.verifier.get(f"{site.root_url}/projects"))["items"]
    assert [(each["id"], each["role"], each["ledger"]) for each in listed] == [
        (site.id, "verifier", site.head())
    ]
    refusal(other_site.manager.get(site.url), 404)
    refusal(site.manager.put(f"{site.url}-2", json=site.project | {"id": f"{site.id}-2"}), 404)
    refusal(site.verifier.put(site.url, json=site.project), 403)


def test_an_admin_pages_through_all_projects(site, other_site):
    first = ok(site.root.get("projects", params={"limit": 1}))
    rest = ok(site.root.get("projects", params={"after": first["next"]}))
    listed = ids(first["items"] + rest["items"])
    assert len(listed) == len(set(listed))
    assert {site.id, other_site.id} <= set(listed)
