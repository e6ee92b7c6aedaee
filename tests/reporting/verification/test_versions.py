"""A report outlives our changes to the rules and to the trace, and gains nothing by naming an old version."""

import json
from dataclasses import replace
from datetime import date
from types import SimpleNamespace
from uuid import uuid4

import pytest

from fluxledger_calculation import engine
from fluxledger_calculation.accounting import revisions
from fluxledger_reporting.documents.pdf.evidence import Statement
from fluxledger_reporting.documents.verification import verify_report
from fluxledger_reporting.documents.verification.attached import Attached
from fluxledger_reporting.documents.verification.provenance import check_ledger
from fluxledger_reporting.documents.verification.results import check_result
from fluxledger_reporting.documents.verification.server import OnRecord, check_server
from fluxledger_reporting.documents.verification.todays_rules import by_todays_rules
from fluxledger_schemas.calculations import Revision
from fluxledger_schemas.report_content import ANY_RESULT
from fluxledger_schemas.reports import Report
from fluxledger_schemas.trace import Ruling
from tests.reporting.verification.forgery import failure, verdicts, with_json
from tests.support.reports import Ledger, case, content_of

QUARTER = ("2025-01-01", "2025-03-31")
LATER = Revision(engine_version=revisions.LATEST_VERSION + 1, since=date(2030, 1, 1), text="A later rule.")


def checked(content, forge=lambda result: None, calculator=engine):
    """The check of the result alone, since laying out pages is slow. `forge` edits the result's JSON."""
    stated = json.loads(content.result.model_dump_json())
    forge(stated)
    content = content.model_copy(update={"result": ANY_RESULT.validate_python(stated)})
    statement = Statement(release="1", edition=1, typesetter="", signed=False, issue=content.issue)
    latest = calculator.revisions()[-1].engine_version
    check = check_result(Attached({}, statement, content, stated), calculator, latest).check
    return check.status, "\n".join([check.message, *check.differences])


def later_release(*, in_any_version=lambda result: {}, by_its_rule=None):
    """Each gives what that release changes in a result."""

    def calculate(*arguments, engine_version, **options):
        ours = min(engine_version, revisions.LATEST_VERSION)
        result = engine.calculate(*arguments, engine_version=ours, **options)
        changes = in_any_version(result) if result.trace else {}
        return result.model_copy(update=changes | (by_its_rule(result) if engine_version > ours else {}))

    listed = engine.revisions() + [LATER] * bool(by_its_rule)
    return SimpleNamespace(
        calculate=calculate, change_effects=engine.change_effects, revisions=lambda: listed
    )


def renamed(result):
    trace = result.trace
    figures = [
        replace(
            each,
            id=f"new {each.id}",
            equation=f"new {each.equation}",
            parents={name: [f"new {one}" for one in ids] for name, ids in each.parents.items()},
        )
        for each in trace.figures
    ]
    equations = {f"new {key}": each for key, each in trace.equations.items()}
    roots = {key: f"new {each}" for key, each in trace.roots.items()}
    return {"trace": trace.model_copy(update={"figures": figures, "equations": equations, "roots": roots})}


@pytest.fixture(scope="module")
def quarter():
    return content_of(case("aeration-small"), *QUARTER)


def test_a_report_passes_by_the_rules_that_made_it_with_a_caution_of_todays(fraction, fraction_pdf):
    def halve_the_means(result):
        return {"years": [year.model_copy(update={"mean": 0.25}) for year in result.years]}

    verification = verify_report(fraction_pdf, later_release(by_its_rule=halve_the_means))

    assert verification.verified
    assert (verdicts(verification)["result"], verdicts(verification)["pages"]) == ("caution", "passed")
    (rule,) = verification.by_todays_rules.rule_changes
    assert (rule.text, rule.figures[0].before, rule.figures[0].after) == (
        LATER.text,
        fraction.result.years[0].mean,
        0.25,
    )
    assert "Since 2030-01-01" in verification.checks[0].differences[0]


def test_claiming_the_version_with_the_higher_estimate_shows_the_difference():
    with revisions.rules_of(1):
        claimed = content_of(case("estimate-aeration"))
    true = engine.estimate(claimed.dossier.project)

    today = by_todays_rules(claimed, engine, engine.revisions())

    assert checked(claimed)[0] == "passed"
    assert claimed.result.years[0].baseline_tco2e == pytest.approx(1.2 * true.years[0].baseline_tco2e)
    assert (
        f"Today’s rules give reductions of {true.average_reductions_tco2e:,.1f} tCO2e a year" in today.message
    )
    assert [each.text for each in today.difference.rule_changes] == [revisions.DISPOSAL_SITE_TOOL.text]
    assert checked(claimed, lambda result: result.update(engine_version=2))[0] == "failed"


def test_claiming_the_version_that_printed_less_shows_what_it_left_out():
    ledger = Ledger(case("aeration-small"))
    ledger.edit("Resurveyed", lambda project: project["zones"][0].update(waste_t=50_000))
    today = content_of(ledger, *QUARTER)
    hidden = [each.model_copy(update={"edits": None}) for each in today.dossier.project_changes]
    dossier = today.dossier.model_copy(update={"project_changes": hidden})
    with revisions.rules_of(1):
        claimed = content_of(dossier, *QUARTER).model_copy(update={"ledger_entries": ledger.entries})

    replayed = check_ledger(claimed)
    said = by_todays_rules(
        claimed.model_copy(update={"dossier": replayed.dossier}), engine, engine.revisions()
    )

    assert replayed.check.status == "passed"
    assert said.reasons == [
        f"Not printed: ledger entry {len(ledger.entries)}, an edit of zones.waste_t, is worth "
        f"{today.edit_effects[0].effect_tco2e:+,.1f} tCO2e."
    ]
    assert check_ledger(today.model_copy(update={"dossier": dossier})).check.status == "failed"


def test_todays_figures_can_not_be_put_on_the_pages_that_printed_less(fraction_pdf):
    forged = with_json(fraction_pdf, "report.json", lambda report: report.update(edition=1))
    assert "edition 1 of the pages" in failure(verify_report(forged, engine), "pages")


@pytest.mark.parametrize("version", [1, revisions.LATEST_VERSION])
def test_no_version_lets_a_finding_be_left_out(quarter, version):
    def drop_a_finding(result):
        result["findings"].pop()
        result["engine_version"] = version

    status, said = checked(quarter, drop_a_finding)
    assert (status, "findings[" in said) == ("failed", True)


@pytest.mark.parametrize("version", [0, revisions.LATEST_VERSION + 1])
def test_a_version_that_this_release_lacks_fails_and_is_named(quarter, version):
    status, said = checked(quarter, lambda result: result.update(engine_version=version))
    assert (status, f"It states version {version} of" in said) == ("failed", True)


def test_only_an_earlier_version_may_list_less_beside_its_steps(quarter):
    def add_a_ruling(result):
        rulings = [*result.trace.rulings, Ruling(code="newer", text="A later decision.")]
        return {"trace": result.trace.model_copy(update={"rulings": rulings})}

    later = later_release(in_any_version=add_a_ruling, by_its_rule=lambda result: {})
    assert checked(quarter, calculator=later)[0] == "caution"
    status, said = checked(quarter, lambda result: result["trace"]["parameters"].pop())
    assert (status, "trace.parameters[" in said) == ("failed", True)


def test_renaming_every_step_needs_no_revision(fraction_pdf):
    verification = verify_report(fraction_pdf, later_release(in_any_version=renamed))
    assert verification.verified
    assert (verdicts(verification)["result"], verdicts(verification)["pages"]) == ("caution", "passed")


def test_steps_that_a_later_release_joins_are_named_as_unconfirmed(quarter):
    def without_the_project_total(result):
        gone = result.project_tco2e
        figures = [
            replace(
                each, inputs={name: one for name, one in each.inputs.items() if one not in (gone, [gone])}
            )
            for each in result.trace.figures
            if each.value != gone
        ]
        roots = {key: each for key, each in result.trace.roots.items() if key != "project_tco2e"}
        return {"trace": result.trace.model_copy(update={"figures": figures, "roots": roots})}

    status, said = checked(quarter, calculator=later_release(in_any_version=without_the_project_total))
    assert (status, f"attached {quarter.result.project_tco2e:,.12g}, which" in said) == ("caution", True)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("gwp_ch4", "does not arrive at"),
        ("well_velocity", "which it comes from"),
        ("creditable", "trace.roots"),
    ],
)
def test_renamed_steps_still_fail_for_a_changed_value(quarter, step, cause):
    def raise_it(result):
        next(each for each in result["trace"]["figures"] if each["equation"] == step)["value"] += 0.5

    status, said = checked(quarter, raise_it, later_release(in_any_version=renamed))
    assert (status, cause in said) == ("failed", True), said


def test_a_step_that_is_printed_otherwise_must_still_have_its_own_value(quarter):
    def swap_two_wells(result):
        result["trace"]["equations"]["well_velocity"]["formula"] = "[velocity_m_s]"
        figures = result["trace"]["figures"]
        first, second, *_ = (each for each in figures if each["equation"] == "well_velocity")
        first["value"] = second["value"]
        next(each for each in figures if [first["id"]] in each["parents"].values())["parents"].clear()

    status, said = checked(quarter, swap_two_wells)
    assert (status, "does not arrive at" in said) == ("failed", True), said


def test_renamed_steps_name_an_input_that_is_no_reading(quarter):
    def raise_it(result):
        figure = next(each for each in result["trace"]["figures"] if each["equation"] == "well_velocity")
        figure["inputs"]["velocity_m_s"][0] += 0.123456

    assert (
        "inputs.velocity_m_s: holds a value"
        in checked(quarter, raise_it, later_release(in_any_version=renamed))[1]
    )


@pytest.mark.parametrize(
    ("held", "version", "status", "said"),
    [
        ({}, revisions.LATEST_VERSION, "passed", "It is issued, and it still stands"),
        ({}, 1, "failed", f"the report has {revisions.LATEST_VERSION}, the server 1"),
        ({"life": "draft"}, revisions.LATEST_VERSION, "failed", "draft: the report has False"),
        (
            {"life": "superseded", "superseded_by": uuid4()},
            revisions.LATEST_VERSION,
            "caution",
            "no longer stands",
        ),
        (None, None, "failed", "no record of making this report"),
    ],
)
def test_the_server_says_which_version_made_a_report_and_whether_it_stands(
    fraction, held, version, status, said
):
    head = fraction.dossier.ledger
    content = fraction.model_copy(
        update={"issue": fraction.issue.model_copy(update={"report_id": str(uuid4())})}
    )
    row = {"life": "issued", "superseded_by": None, "number": 1, "version": 1, "ledger": head}
    report = Report.model_construct(**row | (held or {}), period=fraction.result.period)
    record = (
        OnRecord(report, fraction.result.model_copy(update={"engine_version": version})) if version else None
    )

    check = check_server(content, lambda *_: head.hash, lambda _: record, required=True)

    assert check.status == status
    assert said in " ".join([check.message, *check.differences])


def test_a_report_that_a_restored_server_has_only_on_record_is_a_caution(fraction):
    head, issue = fraction.dossier.ledger, fraction.issue.model_copy(update={"report_id": str(uuid4())})
    row = {"life": "issued", "number": 1, "version": 1, "ledger": head, "creditable_tco2e": None}
    record = OnRecord(Report.model_construct(**row, period=fraction.result.period), None)

    check = check_server(
        fraction.model_copy(update={"issue": issue}), lambda *_: head.hash, lambda _: record, required=True
    )

    assert (check.status, "can't say which version" in check.message) == ("caution", True)
