"""Our decisions where AM0093 is silent or ambiguous. A result lists those that bore on it."""

from fluxledger_schemas.trace import Ruling

CORES = Ruling(
    code="cores",
    text="Only cores drilled in the 365 days before the start count. A zone's degradable share is their "
    "mean, and its L0 enters the equation as the laboratory reports it.",
)
DECAY_RATE = Ruling(
    code="decay_rate_fixed",
    text="A zone's decay rate is chosen once, by the age of its waste at the start, and kept as the waste "
    "ages.",
)
CAMPAIGN_RECENT = Ruling(
    code="campaign_recent", text="The baseline campaign must end within the 365 days before the start."
)
CAMPAIGN_GAPS = Ruling(
    code="campaign_gaps",
    text="In a month of the baseline campaign, an unread well, too small a sample of wells and a zone with "
    "too few points each count as no methane.",
)
INFLOW = Ruling(
    code="inflow", text="Air drawn into a well counts as zero velocity, before the velocities are averaged."
)
DENSITY = Ruling(
    code="density_at_reading",
    text="Gas density is worked out from the temperature and pressure of each reading. A logger's series is "
    "evidence, and enters no equation.",
)
SAMPLE_SIZES = Ruling(
    code="sample_sizes",
    text="A plan rounds 6 + 0.15·√area up, and a check rounds it to the nearest whole number. The minimum of "
    "30 applies to wells, not to surface points.",
)
WEAK_FIT = Ruling(
    code="weak_chamber_fit",
    text="A chamber series with fewer than 6 points, or r² of 0.8 or less, counts as fitted in project "
    "emissions and as zero in the baseline campaign.",
)
MASS_FLUXES = Ruling(
    code="mass_fluxes",
    text="Unless all of a zone's readings come from an active flux box, each becomes a mass flux and that is "
    "bounded. If flux boxes cover two or more of its points, eq. 22-28 are worked on those too, and the "
    "outcome that earns less is taken.",
)
INCOMPLETE_QUARTER = Ruling(
    code="incomplete_quarter",
    text="In an incomplete quarter, what was measured still counts: an unread well takes the quarter's "
    "highest flux under option 1, and a sample of fewer than two values adds nothing. Whatever the baseline "
    "exceeds the measured emissions by is then withheld.",
)
WELL_SPACING = Ruling(
    code="well_spacing",
    text="A zone's wells form a grid of at most 40 m if links of no more than 40 m join them all, and "
    "circles of 28.3 m around them together cover as much ground as the zone has. A link may be 0.1 m "
    "longer, as positions are rounded.",
)
