"""Settings, from `FLUXLEDGER_*` environment variables. A service adds its own in a subclass."""

import os
import re
import secrets
from functools import cached_property
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Literal

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

ServiceName = Literal["capture", "calculation", "reporting"]
SERVICES: tuple[ServiceName, ...] = ("capture", "calculation", "reporting")


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="FLUXLEDGER_", env_ignore_empty=True, hide_input_in_errors=True
    )

    data_dir: Path = Path("fluxledger-data")
    #: PostgreSQL, with a schema per service. Without it, a SQLite file per service in `data_dir`.
    database_url: SecretStr | None = None
    #: `s3://bucket/prefix`, set up by the usual `AWS_*` variables. Without it, a folder in `data_dir`.
    storage_url: str | None = None
    #: Where users reach the installation, for links. Without it, the address of the request.
    public_url: str | None = None
    capture_url: str = "http://127.0.0.1:8001"
    calculation_url: str = "http://127.0.0.1:8002"
    reporting_url: str = "http://127.0.0.1:8003"
    #: What the services show each other. Without it, one is drawn and kept in `data_dir`.
    service_secret: SecretStr | None = Field(default=None, min_length=32)
    service_timeout_s: float = Field(default=120, gt=0)
    requests_per_minute: int = Field(default=6_000, gt=0)
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @field_validator("database_url")
    @classmethod
    def _is_postgresql(cls, url: SecretStr | None) -> SecretStr | None:
        if url and not re.match(r"postgres(ql)?(\+psycopg)?://", url.get_secret_value()):
            raise ValueError("should be like postgresql://user:password@host/name; leave it out for SQLite")
        return url

    @field_validator("storage_url")
    @classmethod
    def _is_a_bucket(cls, url: str | None) -> str | None:
        if url and not url.startswith("s3://"):
            raise ValueError(
                "should be like s3://bucket/prefix; leave it out to keep files in the data folder"
            )
        return url

    @field_validator("public_url")
    @classmethod
    def _is_an_origin(cls, url: str | None) -> str | None:
        if url and not re.fullmatch(r"https?://[^/\s]+/?", url):
            raise ValueError("should be like https://ledger.example.org, with no path")
        return url and url.rstrip("/")

    def url_of(self, service: ServiceName) -> str:
        return str(getattr(self, f"{service}_url"))

    @cached_property
    def service_token(self) -> str:
        if self.service_secret:
            return self.service_secret.get_secret_value()
        path = self.made_data_dir() / "service-secret"
        if not path.exists():
            _publish_once(path, secrets.token_urlsafe(32))
        return path.read_text().strip()

    def made_data_dir(self) -> Path:
        self.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        return self.data_dir


def _publish_once(path: Path, text: str) -> None:
    """Services start together. A link fails if its name is taken, so all end up with the first one's text."""
    with NamedTemporaryFile("w", dir=path.parent) as draft:
        draft.write(text)
        draft.flush()
        os.fsync(draft.fileno())
        try:
            os.link(draft.name, path)
        except FileExistsError:
            return
