import json
from datetime import datetime, timedelta

from tests.capture.site import ok
from tests.files.reading import VENT_HEADER


def vent_rows(count):
    """Hourly, each with a methane content of its own."""
    times = (datetime(2024, 2, 13) + timedelta(hours=n) for n in range(count))
    return [f"A001,{time:%FT%T},0.3,{2 + n / 1_000:g},40,1008" for n, time in enumerate(times)]


def table(rows, header=VENT_HEADER):
    return "\n".join([header, *rows, ""])


def upload(site, files, headers=None, **options):
    parts = [("files", named) for named in files.items()]
    return site.manager.post("imports", files=parts, data={"options": json.dumps(options)}, headers=headers)


def imported(site, rows, name="vents.csv", header=VENT_HEADER, **options):
    return ok(upload(site, {name: table(rows, header)}, **options))


def tally(outcome):
    """Of an import of one table, the counts that are not zero."""
    (counts,) = outcome["tables"]
    return {name: count for name, count in counts.items() if count and name != "table"}


def counted(site, field="ch4_pct"):
    return sorted(reading[field] for reading in site.listed())
