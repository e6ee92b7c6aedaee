from math import inf, nan

import pytest

from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.methodologies.am0093.vents import highest_flux, well_flux
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.trace import Trace


def test_a_figure_keeps_plain_copies_of_its_inputs_and_names_their_parents():
    record = Recorder()
    fluxes = [record.at(well="W1")(well_flux, 2, content_t_m3=0.25), 0.125]
    trace = record.finish({"highest": record(highest_flux, fluxes)}, SYMBOLS)
    fluxes.clear()

    well, highest = trace.figures
    assert (well.inputs, well.parents) == ({"mean_velocity_m_s": 2.0, "content_t_m3": 0.25}, {})
    assert (highest.inputs, highest.parents) == ({"flux_t_m2_s": [0.5, 0.125]}, {"flux_t_m2_s": [well.id]})
    numbers = [highest.value, *well.inputs.values(), *highest.inputs["flux_t_m2_s"]]
    assert set(map(type, numbers)) == {float}
    assert Trace.model_validate_json(trace.model_dump_json()).figures == trace.figures


@pytest.mark.parametrize("velocity", [inf, nan])
def test_a_figure_that_is_not_finite_is_refused_with_its_place(velocity):
    with pytest.raises(BadInputError, match="/W1 works out as"):
        Recorder().at(well="W1")(well_flux, velocity, 1.0)


def test_a_trace_that_is_parsed_may_hold_no_such_figure():
    record = Recorder()
    trace = record.finish({"flux": record(well_flux, 2.0, 1.0)}, SYMBOLS).model_dump()
    trace["figures"][0]["value"] = inf
    with pytest.raises(ValueError, match="finite"):
        Trace.model_validate(trace)
