"""EB48-13's symbols and equation numbers. Its statistics are the shared ones of landfill gas."""

from fluxledger_calculation.equations.notation import Symbols, ours
from fluxledger_calculation.tools import landfill_gas

SYMBOLS = Symbols(
    landfill_gas.SYMBOLS,
    sample_fraction=("w_{CH₄,m,y}", "m³/m³", "Methane fraction in one measurement"),
    measurements=("n_{m}", "", "Measurements in the project year"),
    mean_fraction=("μ_{wCH₄,y}", "m³/m³", "Mean of the methane fraction"),
    fraction_deviation=("σ_{wCH₄,y}", "m³/m³", "Standard deviation of the methane fraction"),
    upper_fraction=("w_{CH₄,ub,y}", "m³/m³", "Upper end of the 95% interval"),
    lower_fraction=("w_{CH₄,lb,y}", "m³/m³", "Lower end of the 95% interval"),
    methane_fraction=("w_{CH₄,y}", "m³/m³", "Methane fraction of landfill gas"),
)
SYMBOLS.adopt(landfill_gas.methane_fraction_mean, "EB48-13 eq. 1")
SYMBOLS.adopt(landfill_gas.methane_fraction_deviation, "EB48-13 eq. 2")
SYMBOLS.adopt(landfill_gas.methane_fraction_upper_end, "EB48-13 eq. 3")
SYMBOLS.adopt(landfill_gas.methane_fraction_lower_end, "EB48-13 eq. 4")


@SYMBOLS.part(
    ("X", "", "1 if the excluded samples count"),
    ours("no sample may be left out for its value"),
    with_them=("w_{CH₄,y}^{all}", "m³/m³", "Bound with the excluded samples"),
    without="methane_fraction",
)
def excluded_still_count(with_them: float, without: float) -> float:
    """Excluding a sample must not raise the year's bound."""
    return 1 if with_them < without else 0
