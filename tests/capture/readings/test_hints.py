from difflib import SequenceMatcher

from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.readings import READING
from fluxledger_schemas.references import KnownNames
from tests.capture.making import landfill, vent


def test_hints_take_no_more_comparisons_at_a_large_site(monkeypatch):
    known = KnownNames(PROJECT.validate_python(landfill("site", wells=999)))
    compared, ratio = [], SequenceMatcher.ratio
    monkeypatch.setattr(SequenceMatcher, "ratio", lambda pair: compared.append(pair) or ratio(pair))

    errors = [known.errors(READING.validate_python(vent(well=f"A-{n:03}")))[0] for n in range(500, 600)]

    assert errors[7].message == "the project has no well 'A-507'; the nearest is 'A507'"
    assert errors[-1].message == "the project has no well 'A-599'"
    assert len(compared) <= 20 * 30
