"""`fluxledger advise`: where a period's tonnes were lost, and what would win them back."""

from fluxledger_cli.options import AsJson, FirstDay, Folder, LastDay, period_of
from fluxledger_cli.outcomes import tonnes
from fluxledger_cli.output import console, print_json, print_table
from fluxledger_cli.reading import Reader, reads_files


@reads_files
def advise(
    folder: Folder, first_day: FirstDay, last_day: LastDay, reader: Reader, as_json: AsJson = False
) -> None:
    """Show the tonnes lost to each cause, and the actions that would win the most."""
    from fluxledger_calculation import engine

    period = period_of(first_day, last_day)
    advice = engine.advise(reader.folder(folder), period)
    if as_json:
        print_json(advice)
        return
    console.print(
        f"Reductions, {period.first_day} to {period.last_day}: {tonnes(advice.reductions_tco2e)} tCO2e\n"
    )
    if advice.blocking:
        codes = ", ".join(advice.blocking)
        console.print(f"First mend what blocks all credits ({codes}); `calculate` says how.\n", style="bold")
    print_table(
        "Lost, by cause",
        ("Cause", "tCO2e"),
        ((loss.title, "up to " * loss.is_ceiling + tonnes(loss.lost_tco2e)) for loss in advice.losses),
    )
    print_table(
        "What to do next",
        ("", "Action"),
        ((f"{rank}.", action.message) for rank, action in enumerate(advice.actions, start=1)),
        text_columns=2,
    )
    console.print(advice.caveat)
