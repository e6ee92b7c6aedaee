import json

import pytest

from fluxledger_schemas.problems import BadInputError
from tests.cli.running import run
from tests.files.logs import CHAMBER, CLOSURES, LICOR, smart_chamber

#: 0.01 ppm a second, in a box 0.2 m high, at 20 °C and 980 hPa of dry air, by the ideal gas law.
MOL_M2_S = 0.01e-6 * 0.2 * 98_000 / (8.314 * 293.15)
CH4_MG_M2_S = pytest.approx(MOL_M2_S * 16_040, rel=1e-3)


def series(path, content, *options):
    path.write_text(content)
    return json.loads(run("flux", path, *options, "--json").stdout)["series"]


@pytest.mark.parametrize(("gas", "mg_mol"), [("ch4", 16_040), ("n2o", 44_010)])
def test_a_table_of_either_gas_gives_signed_fluxes(tmp_path, gas, mg_mol):
    rows = [
        f"{point},{second},{5 + sign * second / 100},0.05,0.25,20,980"
        for point, sign in (("up", 1), ("down", -1))
        for second in range(0, 60, 10)
    ]
    header = f"point,elapsed_s,{gas}_ppm,volume_m3,area_m2,gas_temp_c,pressure_hpa"
    up, down = series(tmp_path / "boxes.csv", "\n".join([header, *rows]))

    assert (up["point"], up[f"{gas}_r2"]) == ("up", pytest.approx(1))
    assert up[f"{gas}_flux_mg_m2_s"] == pytest.approx(MOL_M2_S * mg_mol, rel=1e-3)
    assert down[f"{gas}_flux_mg_m2_s"] == pytest.approx(-up[f"{gas}_flux_mg_m2_s"])


def test_a_smart_chambers_file_gives_a_flux_for_each_repeat(tmp_path):
    found = series(tmp_path / "survey.json", smart_chamber())
    assert {each["point"]: each["ch4_flux_mg_m2_s"] for each in found} == dict.fromkeys(
        ("7-1", "7-2"), CH4_MG_M2_S
    )
    assert "7-2" in run("flux", tmp_path / "survey.json").stdout


def test_a_log_gives_a_flux_for_each_closure(tmp_path):
    (tmp_path / "plots.csv").write_text(CLOSURES)
    values = [f"--set={name}={value}" for name, value in CHAMBER.items()]
    found = series(tmp_path / "log.data", LICOR, "--closures", tmp_path / "plots.csv", *values)
    assert {each["point"]: each["ch4_flux_mg_m2_s"] for each in found} == dict.fromkeys(
        ("P1", "P2"), CH4_MG_M2_S
    )


def test_a_file_with_no_series_is_bad_input(tmp_path):
    with pytest.raises(BadInputError, match="it has no column for point, elapsed_s"):
        series(tmp_path / "other.csv", "a,b\n1,2\n")
    with pytest.raises(BadInputError, match="No such file"):
        run("flux", tmp_path / "absent.csv")
