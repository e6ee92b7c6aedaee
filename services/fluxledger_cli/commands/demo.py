"""`fluxledger demo`."""

from pathlib import Path

from fluxledger_cli.options import DEFAULT_PORT, DataDir, Port


def demo(data: DataDir = Path("fluxledger-demo"), port: Port = None) -> None:
    """Serve on this machine alone, with a simulated project for each methodology."""
    from fluxledger_cli.demo.running import run_demo

    run_demo(data, DEFAULT_PORT if port is None else port)
