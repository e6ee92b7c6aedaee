"""The client's calls that neither the services nor the other tests make."""

from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from fluxledger_client import Client, UnavailableError
from fluxledger_schemas.calculations import LayoutRequest
from fluxledger_schemas.estimates import QuickEstimateRequest
from fluxledger_schemas.imports import ColumnMapping
from fluxledger_schemas.site import Outline
from tests.reporting.projects import FRACTION_YEAR, load
from tests.support.reports import case


def test_a_phone_is_enrolled_listed_and_revoked(cluster):
    capture, project = cluster.capture, load(cluster.capture, keep=lambda _: False)
    phone = capture.enrol(capture.create_enrolment(project, "Technician 1").code)

    capture.revoke_device(project, phone.id)

    assert [(each.id, bool(each.revoked_at)) for each in capture.devices(project)] == [(phone.id, True)]


def test_a_round_is_opened_and_closed(cluster):
    capture, project = cluster.capture, load(cluster.capture, "methane-fraction", keep=lambda _: False)
    opened = capture.open_round(project, "methane", FRACTION_YEAR)

    capture.close_round(project, opened.id)

    assert [each.id for each in capture.rounds(project, closed=True)] == [opened.id]
    assert capture.rounds(project, closed=False) == []


def test_a_mapping_is_saved_and_deleted_and_a_template_is_a_workbook(cluster):
    imports, project = cluster.client("capture").imports, load(cluster.capture, keep=lambda _: False)
    mapping = ColumnMapping(name="Analyser / 2", file="analyser-*.csv", table="vents")

    imports.save_mapping(project, mapping)
    assert imports.mappings(project) == [mapping]
    imports.delete_mapping(project, mapping.name)
    assert imports.mappings(project) == []
    assert imports.template(project).startswith(b"PK")


def test_the_calculations_that_need_no_period(cluster):
    calculation = cluster.client("calculation").calculation
    chamber = next(each for each in case("aeration-gaps").readings if each.kind == "chamber")
    hectare = Outline(coordinates=[[(101, 3), (101.001, 3), (101.001, 3.001), (101, 3.001), (101, 3)]])
    first_look = QuickEstimateRequest(
        tonnes_year=1e4, region="Southern Asia", climate="tropical_wet", years=2
    )

    assert [each.point for each in calculation.chamber_fluxes([chamber]).series] == [chamber.point]
    assert all(each.met for each in calculation.propose_layout(LayoutRequest(outline=hectare)).conditions)
    assert len(calculation.quick_estimate(first_look).years) == 2
    assert "not_closed" in {
        each.code for each in calculation.eligibility(case("aeration-small").project).conditions
    }
    assert "AM0093" in {each.name for each in calculation.methodologies()}


def test_a_redirect_is_not_followed_and_says_where_it_leads():
    class Moved(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(308)
            self.send_header("location", "/moved")
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Moved) as server:
        Thread(target=server.handle_request, daemon=True).start()
        with (
            Client(f"http://127.0.0.1:{server.server_port}") as client,
            pytest.raises(UnavailableError, match="redirects to /moved; check the server's URL"),
        ):
            client.capture.projects()


@pytest.mark.parametrize("retries", [1, 2])
def test_an_answer_that_was_cut_short_is_asked_for_again(retries):
    answers = [b"", b"[", b"[]"]

    class CutsShort(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(answers.pop(0))

    with HTTPServer(("127.0.0.1", 0), CutsShort) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        with Client(f"http://127.0.0.1:{server.server_port}", "token", retries=retries) as client:
            if retries == 2:
                assert client.calculation.methodologies() == []
            else:
                with pytest.raises(UnavailableError, match="could not be read"):
                    client.calculation.methodologies()
        server.shutdown()
