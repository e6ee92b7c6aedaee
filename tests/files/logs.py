"""Simulated logs in each maker's layout. In all of them, dry methane rises by 0.01 ppm a second."""

import json

SECONDS = range(40)
CHAMBER = {"zone": "A", "volume_m3": "0.05", "area_m2": "0.25", "gas_temp_c": "20", "pressure_hpa": "1000"}
CLOSURES = (
    "Date,Start_time,Plot,Obs_length,Dead_band\n2024-02-03,10:00:00,P1,10,2\n2024-02-03,10:00:20,P2,10,0\n"
)


def ch4_ppm(second):
    return round(2 + second / 100, 6)


LICOR = (
    "Model:\tLI-7810\nSN:\tTG10-00000\nTimezone:\tAmerica/Bogota\n"
    "DATAH\tSECONDS\tDIAG\tREMARK\tDATE\tTIME\tH2O\tCO2\tCH4\tCAVITY_P\tCAVITY_T\n"
    "DATAU\tsecs\tdiag\t\tdate\ttime\tppm\tppm\tppb\tkPa\t°C\n"
) + "".join(
    f'DATA\t{s}\t0\t""\t2024-02-03\t10:00:{s:02}\t20000\t420\t{ch4_ppm(s) * 1000:g}\t39.6\t55\n'
    for s in SECONDS
)
LOS_GATOS = (
    "VC:0000000 BD:Jan 16 2014 SN:LGR-00-0000\n"
    "        Time,   [CH4]_ppm, [CH4]_ppm_sd,   [H2O]_ppm,  [CH4]d_ppm,   GasP_torr,  GasT_C\n"
    + "".join(
        f"  02/03/2024 10:00:{s:02}.000, 1.9e+00, 0e+00, 2.0e+04, {ch4_ppm(s):e}, 1.4e+02, 4e+01\n"
        for s in SECONDS
    )
    + "\n-----BEGIN PGP MESSAGE-----\nabcd\n"
)
PICARRO = "DATE        TIME          FRAC_DAYS_SINCE_JAN1  CH4        CH4_dry      H2O    \n" + "".join(
    f"2024-02-03  10:00:{s:02}.000  33.41  1.9E+000   {ch4_ppm(s):.4f}E+000  2.0E+000   \n" for s in SECONDS
)


def smart_chamber(fitted_points=(34, 0)):
    def repeat(number, points):
        header = {"Date": f"2024-02-03 10:0{number}:00", "TimeZone": "America/Bogota", "RepNum": number}
        header |= {"DeadBand": 5, "Area": 2_500, "TotalVolume": 50_000, "InstrumentSerialNumber": "gas-1"}
        data = {"timestamp": list(SECONDS), "ch4": [ch4_ppm(s) * 1000 for s in SECONDS]}
        data |= {name: [value] * 40 for name, value in {"chamber_p": 100, "chamber_t": 20, "h2o": 20}.items()}
        return {"header": header, "data": data, "footer": {"fluxes": [{"name": "ch4", "n": points}]}}

    repeats = {f"REP_{number}": repeat(number, points) for number, points in enumerate(fitted_points, 1)}
    return json.dumps({"name": "simulated", "datasets": [{"7": {"reps": repeats}}]})
