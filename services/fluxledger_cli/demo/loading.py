"""Loads a simulated project for each methodology. Loading them again adds nothing."""

from datetime import date
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from fluxledger_cli import simulator
from fluxledger_cli.demo.field_days import with_a_flooded_well, with_field_days
from fluxledger_cli.failures import CommandError
from fluxledger_cli.simulator.simulation import Simulation
from fluxledger_client.capture import CaptureApi
from fluxledger_schemas.methodologies import PROJECT_MODELS
from fluxledger_schemas.readings import AnyReading, DeliveryReading, VentReading
from fluxledger_schemas.settling import Mend


def history_end(data_dir: Path) -> date:
    """The day of the first run. A later run must not simulate over the rounds that were left to the user."""
    path = data_dir / "demo-day"
    if not path.exists():
        path.write_text(date.today().isoformat())
    return date.fromisoformat(path.read_text())


def simulations(today: date) -> list[Simulation]:
    """From each methodology that has a module in the simulator."""
    modules = (f"{simulator.__name__}.{model.module_name()}" for model in PROJECT_MODELS.values())
    return [import_module(name).for_demo(today.year) for name in modules if find_spec(name)]


def load(capture: CaptureApi, simulation: Simulation, today: date) -> None:
    project = simulation.project
    # What the user has changed since the first run stays.
    if project.id not in {summary.id for summary in capture.projects()}:
        capture.put_project(project)
    opened = {(each.kind, each.period): each for each in capture.rounds(project.id)}
    readings = simulation.records(today)
    for kind, period in simulation.schedule(today):
        round_ = opened.get((kind, period)) or capture.open_round(project.id, kind, period)
        if period.last_day < today:
            readings += with_a_flooded_well(simulation, round_, simulation.measured(round_))
            capture.close_round(project.id, round_.id)
        elif kind == "methane":
            readings += [each for each in simulation.measured(round_) if each.day(project) < today]
    readings = _with_one_slip(_with_one_correction(simulation, with_field_days(simulation, readings)))
    for receipt in capture.send_readings(project.id, readings):
        if receipt.status == "rejected" and not opened:
            raise CommandError(f"{project.id}: a simulated reading was rejected: {receipt.errors[0]}")


def _with_one_correction(simulation: Simulation, readings: list[AnyReading]) -> list[AnyReading]:
    """Slips one vent reading's decimal point and corrects it, so that the history has something to show."""
    for number, right in enumerate(readings):
        if isinstance(right, VentReading) and right.day(simulation.project) >= simulation.project.start:
            slip = right.model_copy(
                update={"id": simulation.id_for("slip"), "ch4_pct": round(right.ch4_pct * 10, 1)}
            )
            reason = "The decimal point was left out. Checked against the analyser's log."
            correction = right.model_copy(update={"corrects": slip.id, "reason": reason})
            return [*readings[:number], slip, *readings[number + 1 :], correction]
    return readings


def _with_one_slip(readings: list[AnyReading]) -> list[AnyReading]:
    """Leaves one truck's weights in kilograms, some six weeks back, for the user to find."""
    trucks = [each for each in readings if isinstance(each, DeliveryReading)]
    if not trucks:
        return readings
    truck = trucks[-180]
    in_kg = Mend(readings=[], action="convert", field="tonnes", factor=1_000).changes_to(truck)
    return [each.model_copy(update=in_kg) if each is truck else each for each in readings]
