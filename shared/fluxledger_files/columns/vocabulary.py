"""What people call each field, written without spaces or signs. A field's own name needs no entry."""

_WHEN = (
    "datetime dateandtime timestamp date time day timeofday clock taken takenon measuredat readingdate "
    "readingtime sampledate sampletime sampledon samplingdate measurementdate measurementtime deliverydate "
    "localtime"
)
_CH4 = "ch4 methane ch4conc ch4concentration ch4content methanecontent methaneconcentration"
_N2O = "n2o nitrousoxide n2oconc n2oconcentration"
_ANALYSER = "analyser analyzer gasanalyser gasanalyzer analyserid analyzerid"

USUAL_NAMES = {
    "well": "wellid wellno wellnumber wellname wellcode vent ventid ventno ventwell borehole",
    "zone": "zoneid zoneno zonename",
    "point": "pointid pointno pointname samplepoint samplingpoint plot collar",
    "sample": "sampleid sampleno samplenumber samplename core coreid",
    "windrow": "windrowid windrowno pile pileid heap",
    "meter": "meterid meterno meternumber",
    "fuel": "fueltype",
    "vehicle": "vehicletype vehicleid trucktype",
    "ticket": "ticketno ticketnumber ticketid docket docketno",
    "reference": "ref invoice invoiceno invoicenumber",
    "instrument": f"instrumentid device deviceid weighbridge loggerid {_ANALYSER}",
    "gas_instrument": _ANALYSER,
    "flow_instrument": "anemometer flowmeter",
    "note": "notes comment comments remark remarks",
    "taken_at": f"{_WHEN} starttime startdate",
    "ended_at": "end endtime stop stoptime",
    "date": _WHEN,
    "from": "fromdate datefrom start startdate periodstart periodfrom firstday",
    "to": "todate dateto end enddate until periodend periodto lastday",
    "year": "calendaryear",
    "lat": "latitude latdeg latitudedeg",
    "lon": "longitude long lng londeg longitudedeg",
    "area_m2": "surfacearea chamberarea collararea footprint",
    "volume_m3": "vol totalvolume chambervolume wastevolume",
    "waste_t": "wastemass wasteinplace",
    "waste_age_years": "age",
    "diameter_m": "dia diam innerdiameter insidediameter pipediameter",
    "l0_tch4_t": "lo methanepotential",
    "degradable_pct": "degradableshare degradablefraction",
    "velocity_m_s": "vel gasvelocity flowvelocity gasspeed",
    "wind_m_s": "windspeed",
    "ch4_pct": _CH4,
    "ch4_ppm": _CH4,
    "n2o_ppm": _N2O,
    "o2_pct": "oxygen o2conc oxygencontent",
    "co2_pct": "carbondioxide co2conc co2content",
    "co_ppm": "carbonmonoxide coconc",
    "h2s_ppm": "hydrogensulphide hydrogensulfide h2sconc",
    "plate": "plateno platenumber numberplate licenceplate licenseplate truckplate vehicleplate "
    "registration reg regno rego vehiclereg truckreg vehicleregistration",
    "unit": "units",
    "true_value": "true spangas spanvalue testweight reference referencevalue nominal expected",
    "shown": "reading spanreading measured indicated displayed asfound",
    "shown_at_zero": "zero zeroreading",
    "cause": "reason why",
    "label": "marking tag",
    "ch4_flux_mg_m2_s": "methaneflux ch4 methane",
    "n2o_flux_mg_m2_s": "n2o",
    "gas_flux_m3_m2_s": "flux",
    "gas_temp_c": "temp temperature gastemperature t chambertemp chambertemperature",
    # Not a well's pressure, which is a gauge pressure.
    "pressure_hpa": "p press pres baro barometer baropressure baropress baropres barometricpressure "
    "airpressure atmpressure atmosphericpressure abspres abspressure absolutepressure chamberpressure",
    "rh_pct": "humidity relativehumidity relhumidity",
    "elapsed_s": "elapsedtime etime time",
    "duration_s": "length closuretime obslength",
    "kwh": "electricity energy consumption usage use",
    "register_kwh": "reading meterreading",
    "litres": "volume quantity qty amount fuel fuelused",
    "tonnes": "net netweight netwt weight mass waste compost quantity amount tonnage",
    "gross_t": "grossweight grosswt",
    "tare_t": "tareweight tarewt",
    "trips": "numberoftrips nooftrips loads journeys",
    "extra_km": "extradistance additionaldistance",
    "quantity": "qty",
    # Fractions that share a type are listed, so that two of them are noticed and the user is asked.
    "paper_textiles_kg": "paperandtextiles paper cardboard textile textiles",
    "garden_kg": "gardenwaste yardwaste greenwaste",
    "food_kg": "foodwaste kitchenwaste",
    "wood_straw_kg": "woodandstraw wood straw",
    "inert_kg": "inerts plastic plastics glass metal metals other others",
}

#: These give way to any better name in the same sheet.
WEAK_NAMES = {
    "well": "id name location",
    "zone": "cell",
    "point": "location",
    "sample": "id",
    "vehicle": "truck",
    "gas_instrument": "instrument",
    "velocity_m_s": "speed",
}

#: Names that are only ever used with one unit.
IMPLIED_UNITS = {"obslength": "s", "deadband": "s", "rh": "%", "humidity": "%", "relativehumidity": "%"}
IMPLIED_UNITS |= {"tonnage": "t"}

#: Each names two or three units.
DOUBTFUL_UNITS = ("ton", "tons", "gal", "gallon", "gallons")

#: Units that no field can be read from: of flow, of gauge pressure, and the share of the explosive limit.
FOREIGN_UNITS = {"scfm", "cfm", "acfm", "scfh", "lpm", "m3h", "nm3h", "m3hr", "m3s", "lmin", "mgm3", "mg"}
FOREIGN_UNITS |= {"inh2o", "inwc", "psig", "lel", "lelpct"}

#: A header with one of these words may be an optional field under a name that we don't know.
TELLING_WORDS = {
    "n2o_ppm": "n2o nitrous",
    "n2o_flux_mg_m2_s": "n2o nitrous",
    "rh_pct": "rh humidity",
    "phase": "phase",
    "gas_instrument": "instrument analyser analyzer",
    "flow_instrument": "instrument anemometer",
    "instrument": "instrument analyser analyzer",
}

#: No equation uses these, so one with no unit is left out with a warning, and stops nothing.
INCIDENTAL_FIELDS = ("wind_m_s", "depth_m", "tube_diameter_mm", "core_volume_m3")
