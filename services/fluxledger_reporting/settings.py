"""The settings of the reporting service and its workers."""

from typing import Annotated

from pydantic import BeforeValidator, Field, IPvAnyNetwork, PositiveFloat
from pydantic_settings import NoDecode

from fluxledger_kit.settings import Settings

_HOUR_S = 3_600.0


def _split_at_commas(value: object) -> object:
    return [part.strip() for part in value.split(",")] if isinstance(value, str) else value


_COMMA_LIST = BeforeValidator(_split_at_commas)


class ReportingSettings(Settings):
    #: A job whose worker has been silent for this long goes to another.
    job_lease_s: PositiveFloat = 20
    render_timeout_s: PositiveFloat = 1_800
    watch_interval_s: PositiveFloat = 2
    result_cache_mb: int = Field(default=128, ge=0)
    #: Private or loopback networks that webhooks may reach, such as `10.2.0.0/16,127.0.0.1`.
    webhook_allowed_networks: Annotated[list[IPvAnyNetwork], NoDecode, _COMMA_LIST] = []
    #: The wait before each retry; by default they span about three days.
    webhook_retry_delays_s: Annotated[list[PositiveFloat], NoDecode, _COMMA_LIST] = [
        5,
        300,
        *(hours * _HOUR_S for hours in (0.5, 2, 5, 10, 14, 20, 24)),
    ]
    webhook_timeout_s: PositiveFloat = 15
