"""The ways in which a report might be doctored."""

import json
from io import BytesIO

import pikepdf

from fluxledger_reporting.documents.pdf import render_pdf, typesetting


def edited(pdf, edit):
    with pikepdf.open(BytesIO(pdf)) as document:
        edit(document)
        document.save(saved := BytesIO())
    return saved.getvalue()


def attachment(pdf, name):
    with pikepdf.open(BytesIO(pdf)) as document:
        return document.attachments[name].get_file().read_bytes()


def with_attachment(pdf, name, data):
    def replace(document):
        document.attachments[name] = pikepdf.AttachedFileSpec(document, data)

    return edited(pdf, replace)


def with_json(pdf, name, change):
    """`change` edits the parsed attachment in place."""
    data = json.loads(attachment(pdf, name))
    change(data)
    return with_attachment(pdf, name, json.dumps(data).encode())


def with_html(content, monkeypatch, change):
    """The report as a forger with our source would make it: sound attachments, and pages of their own."""
    typeset = typesetting.typeset

    def forged(html):
        assert change(html) != html
        return typeset(change(html))

    with monkeypatch.context() as patch:
        patch.setattr(typesetting, "typeset", forged)
        return render_pdf(content, workbook=None)


def painted(pdf, page_number, operators):
    def paint(document):
        page = document.pages[page_number - 1]
        page.contents_add(b"q\n", prepend=True)
        page.contents_add(f"\nQ {operators}".encode())

    return edited(pdf, paint)


def from_another_machine(pdf):
    return with_json(pdf, "report.json", lambda report: report.update(typesetter="WeasyPrint 1.0"))


def verdicts(verification):
    return {check.code: check.status for check in verification.checks}


def failure(verification, code):
    """All that the failed check says."""
    assert not verification.verified
    check = next(check for check in verification.checks if check.code == code)
    assert check.status == "failed", verification.checks
    return "\n".join([check.message, *check.differences])
