"""`fluxledger first-admin`."""

from fluxledger_cli.failures import CommandError
from fluxledger_cli.options import DEFAULT_DATA_DIR, DEFAULT_PORT, DataDir


def first_admin(data: DataDir = DEFAULT_DATA_DIR) -> None:
    """Print the one-time link that makes the first admin, where the services run one by one."""
    from fluxledger_capture.operator import first_admin_path
    from fluxledger_kit.settings import Settings

    settings = Settings(data_dir=data)
    path = first_admin_path(settings)
    if path is None:
        raise CommandError("this installation has an admin already; ask them for an invitation")
    print(f"{settings.public_url or f'http://127.0.0.1:{DEFAULT_PORT}'}{path}")
