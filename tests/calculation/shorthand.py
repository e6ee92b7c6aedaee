"""Short ways to name a period, and to pick out a result's findings."""

from fluxledger_schemas.base import Period


def days(first, last):
    return Period(first_day=first, last_day=last)


def found(result, code):
    return [finding for finding in result.findings if finding.code == code]


def codes(result, severity):
    return {finding.code for finding in result.findings if finding.severity == severity}


def blocking(result):
    return codes(result, "blocking")
