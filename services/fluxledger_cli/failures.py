"""The failures that a user can act on, as a message and an exit status."""

from typing import NamedTuple

BAD_INPUT = 2
FAILED = 1


class CommandError(Exception):
    """The command could not do its work, through no fault of its input."""


class Failure(NamedTuple):
    message: str
    exit_status: int


def explain_failure(error: Exception) -> Failure | None:
    """None for a fault of ours, which keeps its traceback."""
    from pydantic import ValidationError
    from sqlalchemy.exc import OperationalError

    from fluxledger_client import ApiError
    from fluxledger_kit.blobs import StorageUnavailableError
    from fluxledger_schemas.problems import BadInputError, field_errors

    match error:
        case BadInputError():
            return Failure(str(error), BAD_INPUT)
        case ValidationError() if error.title.endswith("Settings"):
            causes = (
                f"FLUXLEDGER_{e.field.upper()}: {e.message}"
                for e in field_errors(error.errors(include_input=False))
            )
            return Failure("\n".join(causes), BAD_INPUT)
        case ApiError():
            return Failure(str(error), BAD_INPUT if error.status in (413, 422) else FAILED)
        case OperationalError():
            return Failure(f"the database failed: {error.orig}", FAILED)
        case CommandError() | OSError() | StorageUnavailableError():
            return Failure(str(error), FAILED)
    return None
