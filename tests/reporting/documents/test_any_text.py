"""Whatever people type, in any text that a document prints, stays text."""

import unicodedata
from datetime import date
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from fluxledger_reporting.documents.pdf import fonts
from fluxledger_reporting.documents.pdf.typesetting import parsed, typeset
from fluxledger_reporting.documents.workbook import build_workbook
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.project import ReportTexts
from fluxledger_schemas.report_content import Superseded
from tests.reporting.pdfs import text_of
from tests.support.reports import Ledger, case, content_of, html_of

FUSES_WITH_A_TAG = '\u0338 style="color: white" x="'
MARKUP = [
    "<",
    ">",
    '"',
    "'",
    "&",
    "&lt;",
    "</td>",
    "<!--",
    "<style>",
    "{{ 7 }}",
    "]]>",
    "<r>",
    "_x0000_",
    "$",
]
ODD = ["\u0338", "\u0301" * 9, "\u037e", "\u200b", "\u202e", " \u2029", "\u2028", "\x85", "\uffff", "א", "＜"]
#: `prose` sets the engine's notation in `code`, `sub` and `sup`, and a name in a finding may look like it.
NOTATION = {"code", "sub", "sup"}

pieces = st.sampled_from(MARKUP + ODD) | st.characters(min_codepoint=32, exclude_categories=["Cs", "Cc"])
texts = st.lists(pieces, max_size=12).map(lambda parts: f"{''.join(parts)[:28]}.".lstrip())


def everywhere(text):
    """A monitoring report with this text in each name, note and reason."""
    values = TypeAdapter(Dossier).dump_python(case("aeration-small"), mode="json")
    names = {"zone", "well", "point", "sample", "flow_instrument", "gas_instrument"}
    project = values["project"]
    for row in (*values["readings"], *project["zones"], *project["wells"]):
        row.update({key: text + row[key] for key in names if row.get(key)})
    for instrument in project["instruments"]:
        instrument.update(id=text + instrument["id"], description=text)
        instrument["calibrations"][0].update(certificate=text, to="2025-01-02")
    project["report"] = dict.fromkeys(ReportTexts.model_fields, text) | {"participants": [text]}
    project["fuels"] = {text: {"density_kg_l": 1, "ncv_mj_kg": 40, "ef_tco2_tj": 70}}
    project.update(name=text, deviations=[{"code": "electricity_gap", "reason": text}])
    values["readings"] = [
        row | ({"fuel": text} if row["kind"] == "fuel" else {}) | {"note": text}
        for row in values["readings"]
        if row["kind"] != "electricity" and (row.get("taken_at") or "") < "2025-04"
    ]
    dossier = Dossier.model_validate(values)
    ledger = Ledger(dossier)
    vent = next(each for each in reversed(dossier.readings) if each.kind == "vent")
    ledger.author = text
    ledger.correct(vent, text, ch4_pct=1.0)
    ledger.edit(text, lambda edited: edited["wells"][0].update(diameter_m=0.2))
    earlier = Superseded(version=1, made_on=date(2026, 1, 9), reason=text)
    return content_of(ledger, "2025-01-01", "2025-03-31", version=2, supersedes=earlier)


def skeleton(html):
    """The elements that will be laid out, with their attributes, but for what a text's length decides."""
    elements = parsed(html).etree_element.iter()
    return [(each.tag, sorted(set(each.attrib) - {"class"})) for each in elements if each.tag not in NOTATION]


@pytest.fixture(scope="module")
def plain():
    return skeleton(html_of(everywhere("Plain.")))


@settings(max_examples=4, phases=[Phase.explicit, Phase.generate])
@given(text=texts)
@example(text=FUSES_WITH_A_TAG)
def test_no_text_adds_or_changes_an_element_of_the_pages_or_breaks_the_workbook(plain, text):
    content = everywhere(text)

    assert skeleton(html_of(content)) == plain
    with ZipFile(BytesIO(build_workbook(content))) as workbook:
        assert ElementTree.fromstring(workbook.read("xl/sharedStrings.xml")).tag.endswith("sst")


@settings(max_examples=2, phases=[Phase.generate])
@given(
    st.lists(
        st.lists(pieces | st.sampled_from([" ", "\n", "word " * 9])).map("".join), min_size=25, max_size=25
    )
)
def test_no_text_stops_the_layout_or_hides_the_figure_beside_it(some):
    some = [
        *some,
        FUSES_WITH_A_TAG,
        "\u0338 style=display:none ",
        *("word " * n + "a \u2029b" for n in range(24)),
    ]
    cells = (text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;") for text in some)
    rows = "".join(f"<tr><td>{cell}</td><td>figure{number}.</td></tr>" for number, cell in enumerate(cells))
    style = "td { white-space: pre-line; overflow-wrap: anywhere; width: 70mm }"

    printed = text_of(typeset(f"<meta charset=utf-8><style>{style}</style><table>{rows}</table>"))

    assert [number for number in range(len(some)) if f"figure{number}." not in printed] == []


def test_a_pile_of_marks_can_not_reach_the_lines_above():
    printed = fonts.printable("x" + "\u0301\u200d" * 500)
    assert printed.startswith("x\u0301")
    assert sum(map(bool, map(unicodedata.combining, printed))) <= 4
