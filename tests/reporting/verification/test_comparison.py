import pytest

from fluxledger_reporting.documents.verification.comparison import Comparison


def compare(stated, true, *, lenient=True):
    comparison = Comparison("recomputed", lenient=lenient)
    return comparison, comparison.merge(stated, true)


@pytest.mark.parametrize(
    ("key", "stated", "true", "agrees"),
    [
        ("baseline_tco2e", 61_415.466_588_282, 61_415.466_588_283, True),
        ("baseline_tco2e", 61_415.47, 61_415.46, False),
        ("effect_tco2e", 3e-12, 0.0, True),
        ("value", 1.1e-15, 1.0e-15, False),
        ("creditable_tco2e", 27_257, 27_256, False),
        ("unit", "ktCO₂e", "tCO₂e", False),
        ("lower_bound", 0.5, None, False),
    ],
)
def test_only_the_noise_of_arithmetic_is_let_through(key, stated, true, agrees):
    comparison, _ = compare({key: stated}, {key: true})
    assert (comparison.differences == []) is agrees


def test_a_difference_is_named_by_the_id_of_its_item_whatever_the_order():
    stated = {"figures": [{"id": "b", "value": 2.5}, {"id": "a", "value": 1.0}]}
    true = {"figures": [{"id": "a", "value": 1.0}, {"id": "b", "value": 2.0}]}
    comparison, _ = compare(stated, true)
    assert comparison.differences == ["figures[b].value: attached 2.5, recomputed 2"]


def test_prose_may_be_reworded_but_not_its_numbers():
    true = {"message": "3 wells were not read."}
    reworded, _ = compare({"message": "Nobody read 3 wells."}, true)
    changed, _ = compare({"message": "2 wells were not read."}, true)
    assert (len(reworded.rewordings), reworded.differences) == (1, [])
    assert (changed.rewordings, len(changed.differences)) == ([], 1)


def test_a_key_that_is_left_out_takes_its_true_value_and_not_a_default():
    comparison, merged = compare({"reductions_tco2e": 9.0}, {"reductions_tco2e": 9.0, "deficit_tco2e": 4.0})
    assert merged["deficit_tco2e"] == 4.0
    assert comparison.differences == comparison.omissions == []


def test_what_is_left_out_or_added_is_named():
    true = {"findings": [{"code": "a"}, {"code": "a"}]}
    fewer, _ = compare({"findings": [{"code": "a"}]}, true)
    more, _ = compare({"findings": true["findings"], "bonus_tco2e": 5}, true)
    strict, _ = compare({}, true, lenient=False)
    assert fewer.omissions == ["findings[a #2]: attached nothing, recomputed {'code': 'a'}"]
    assert more.differences == ["bonus_tco2e: attached 5, recomputed nothing"]
    assert len(strict.omissions) == 1
