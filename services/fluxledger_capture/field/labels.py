"""QR codes, and a page of well labels to print."""

from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from urllib.parse import quote

import segno
from jinja2 import Environment

from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.site import Well

_STYLE = """
@page { margin: 10mm }
body { margin: 0; font-family: system-ui, sans-serif; display: flex; flex-wrap: wrap }
section { box-sizing: border-box; width: 62mm; padding: 3mm; border: 0.2mm dashed #888; text-align: center;
  break-inside: avoid; overflow-wrap: anywhere }
svg { display: block; margin: auto; width: 42mm; height: 42mm }
h1 { margin: 0; font-size: 22pt; line-height: 1.1 }
p { margin: 0; font-size: 8pt }
"""
_PAGE = Environment(autoescape=True).from_string("""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Well labels: {{ project.name }}</title>
<style>{{ style|safe }}</style>
{% for well, qr in labels %}
<section>{{ qr|safe }}<h1>{{ well.well }}</h1><p>Zone {{ well.zone }} · {{ project.name }}</p></section>
{% else %}
<p>There are no wells to label.</p>
{% endfor %}
</html>""")

LABELS_POLICY = (
    f"default-src 'none'; style-src 'sha256-{b64encode(sha256(_STYLE.encode()).digest()).decode()}'; "
    "frame-ancestors 'none'"
)


def qr_svg(link: str) -> str:
    """With a quarter of it redundant, it still scans through mud and scratches."""
    code = segno.make_qr(link, error="q")
    return code.svg_inline(omitsize=True, light="#fff").replace(
        "<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1
    )


def labels_page(project: Project, wells: Sequence[Well], app_url: str) -> str:
    labels = [(well, qr_svg(f"{app_url}#well={project.id}/{quote(well.well, safe='')}")) for well in wells]
    return _PAGE.render(project=project, labels=labels, style=_STYLE)
