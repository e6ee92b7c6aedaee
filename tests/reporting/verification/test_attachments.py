"""Changes to the evidence that a monitoring report carries."""

import json

import pytest

from fluxledger_calculation import engine
from fluxledger_reporting.documents.pdf import render_pdf
from fluxledger_reporting.documents.untrusted_pdf.workbooks import read_workbook
from fluxledger_reporting.documents.verification import verify_report
from fluxledger_reporting.documents.verification.provenance import check_ledger
from fluxledger_reporting.documents.verification.server import check_server
from fluxledger_reporting.documents.verification.workbook import check_workbook
from fluxledger_reporting.documents.workbook import build_workbook
from tests.reporting.verification.forgery import attachment, failure, verdicts, with_attachment, with_json
from tests.reporting.workbook.spreadsheets import with_xml
from tests.support.reports import Ledger, case, content_of


@pytest.fixture(scope="module")
def content():
    dossier = case("aeration-small")
    ledger = Ledger(dossier)
    start = dossier.project.start
    vent = next(each for each in dossier.readings if each.kind == "vent" and each.taken_at.date() >= start)
    ledger.correct(vent, "Typed the wrong line.", ch4_pct=1.5)
    return content_of(ledger, start, vent.taken_at.date(), number=1)


@pytest.fixture(scope="module")
def pdf(content):
    return render_pdf(content, workbook=build_workbook(content))


def test_an_untouched_report_verifies_and_says_what_it_does_not_prove(content, pdf):
    verification = verify_report(pdf, engine)
    assert verification.verified
    assert verdicts(verification) == {
        "result": "passed",
        "pages": "passed",
        "appearance": "passed",
        "workbook": "passed",
        "ledger": "passed",
        "server": "skipped",
        "signature": "caution",
    }
    assert verification.reductions_tco2e == content.result.reductions_tco2e
    assert "anyone could have changed the readings" in verification.not_proven[0]


def test_a_changed_reading_is_named_and_so_is_the_total_that_it_moves(content, pdf):
    def lower_it(dossier):
        next(each for each in dossier["readings"] if "corrects" in each)["ch4_pct"] = 0.5

    verification = verify_report(with_json(pdf, "dossier.json", lower_it), engine)
    assert "reductions_tco2e: attached" in failure(verification, "result")
    reading = content.dossier.amendments[0].replaced_by
    assert f"readings[{reading}].ch4_pct: attached 0.5, the ledger has 1.5" in failure(verification, "ledger")


def test_a_changed_total_a_changed_step_and_a_changed_effect_are_each_named(content, pdf):
    step = content.result.trace.figures[-9].id

    def raise_them(result):
        result["creditable_tco2e"] += 1
        result["trace"]["figures"][-9]["value"] += 1

    forged = with_json(pdf, "result.json", raise_them)
    forged = with_json(forged, "report.json", lambda it: it["amendment_effects"][0].update(effect_tco2e=0.0))
    said = failure(verify_report(forged, engine), "result")
    credits = content.result.creditable_tco2e
    assert f"creditable_tco2e: attached {credits + 1:,}, recomputed {credits:,}" in said
    assert f"trace.figures[{step}].value" in said
    assert "effect_tco2e: attached 0," in said


def test_a_dossier_that_can_no_longer_be_calculated_fails_with_the_cause(pdf):
    forged = with_json(pdf, "dossier.json", lambda it: it["project"].update(crediting_periods=[]))
    assert "crediting" in failure(verify_report(forged, engine), "result")


@pytest.mark.slow
def test_a_changed_ledger_entry_breaks_the_chain_there(fraction_pdf):
    entries = [json.loads(line) for line in attachment(fraction_pdf, "ledger.jsonl").splitlines()]
    entries[2]["author"] = "Technician 2"
    forged = with_attachment(fraction_pdf, "ledger.jsonl", "\n".join(map(json.dumps, entries)).encode())
    assert "ledger entry 3 does not match its hash" in failure(verify_report(forged, engine), "ledger")


@pytest.mark.parametrize(("kept", "said"), [(slice(0), "not attached"), (slice(-1), "ledger.position")])
def test_a_ledger_that_is_cut_short_or_left_out_fails(content, kept, said):
    check = check_ledger(content.model_copy(update={"ledger_entries": content.ledger_entries[kept]})).check
    assert check.status == "failed"
    assert said in " ".join([check.message, *check.differences])


def test_a_server_confirms_the_hash_contradicts_it_or_can_not_tell(content):
    held = {(content.dossier.project.id, entry.position): entry.hash for entry in content.ledger_entries}

    def status(ask, *, required=False):
        return check_server(content, ask, required=required).status

    assert status(lambda *entry: held[entry]) == "passed"
    assert status(lambda *_: "0" * 64) == "failed"
    assert status(lambda *_: None) == "caution"
    assert status(lambda *_: None, required=True) == "failed"


@pytest.mark.slow
def test_a_workbook_with_another_total_fails_and_the_total_is_named(fraction, fraction_pdf):
    mean = repr(fraction.result.years[0].mean)[:12]
    forged = with_xml(build_workbook(fraction), rf"</f><v>{mean}\d*</v>".encode(), b"</f><v>0.9</v>")
    verification = verify_report(with_attachment(fraction_pdf, "workbook.xlsx", forged), engine)
    assert f"years.1.mean: the workbook has 0.9, recomputed {mean}" in failure(verification, "workbook")


def test_a_workbook_whose_totals_are_right_but_whose_cells_are_not_ours_is_a_caution(fraction):
    def status(xlsx, *, same_trace=True):
        return check_workbook(read_workbook(xlsx), fraction, same_trace=same_trace).status

    ours = build_workbook(fraction)
    assert status(ours) == "passed"
    assert status(with_xml(ours, rb"<v>51.25</v>", b"<v>61.25</v>")) == "caution"
    assert status(with_xml(ours, rb"TINV\(0.05", b"TINV(0.5")) == "caution"
    assert status(ours, same_trace=False) == "caution"
    assert status(ours[:-100]) == "failed"
