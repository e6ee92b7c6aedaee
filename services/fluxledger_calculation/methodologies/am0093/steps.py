"""The field protocol, as the steps that a plan shows the technician."""

from fluxledger_schemas.rounds import Step

_SLOTS = {"probe_depth": {"metres": 1}, "drill_to_bottom": {"millimetres": 70}, "subsample": {"metres": 5}}


def _steps(kinds: list[str], **texts: str) -> list[Step]:
    return [
        Step(
            code=code, text=text.format_map(_SLOTS.get(code, {})), reading_kinds=kinds, slots=_SLOTS.get(code)
        )
        for code, text in texts.items()
    ]


AT_VENTS = _steps(
    ["vent"],
    still_air="Choose a day with still air.",
    falling_pressure="Measure while the air pressure is falling.",
    one_day="Read each well three times in the morning and three in the afternoon or evening, all on "
    "one day.",
    probe_depth="Lower the probe more than {metres} m below the top of the pipe.",
    probe_offset="Hold it one sixth of the pipe's diameter away from the centre.",
    mean_of_three="Enter each gas value as the mean of three.",
)
AT_SURFACE = _steps(
    ["surface", "chamber"],
    keep_to_point="Measure at the planned position, not where the cover looks best.",
    seal_chamber="Seal the box to the ground. Take six values or more, and redo a series that is not a line.",
    one_method="Use one method for all the points of a zone.",
)
IN_CAMPAIGN = _steps(
    ["vent", "surface", "chamber"],
    open_old_wells="Before the first month, leave the old vents and the leachate wells open for a week.",
    close_leachate_wells="Then close the leachate wells, and wait another week before recording.",
    no_collection="No gas may be collected during the campaign, and no leachate newly recirculated.",
)
AT_CORES = _steps(
    ["core"],
    drill_to_bottom="Drill to the bottom of the landfill, with an inner tube of at least {millimetres} mm.",
    subsample="Take a sub-sample at least every {metres} m, and record the core's volume.",
    photograph_heaps="Photograph and describe each heap, and record the core's position.",
    retain_sample="Keep part of each sample.",
    laboratory_standards="Ask the laboratory to state its standards for sampling and for quality.",
)
