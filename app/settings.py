"""How an installation is set up. Each field is read from the environment as ERGOROTA_<FIELD>."""

import os
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from app.model.errors import Fault, InputError

PREFIX = "ERGOROTA_"


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    data_dir: Path = Path("ergorota-data")
    database_url: str = Field(default="", repr=False)  # empty: a SQLite file in `data_dir`
    public_url: str = ""  # the address that people type, for printed links and secure cookies
    trusted_proxies: str = "127.0.0.1,::1"
    run_slots: int = Field(default=2, ge=1, le=64)  # long runs at once, in each worker process
    lost_run_seconds: float = Field(default=30, ge=1)  # a run silent for this long is taken up again
    most_queued_runs: int = Field(default=100, ge=1)
    requests_per_minute: int = Field(default=6_000, ge=1)  # from one address
    session_hours: float = Field(default=12, gt=0, le=24 * 365)
    demo: bool = False  # set by the `demo` command only, never by the environment

    @field_validator("database_url")
    @classmethod
    def _known_database(cls, url: str) -> str:
        scheme, _, rest = url.partition("://")
        if scheme in ("postgres", "postgresql", "postgresql+psycopg"):
            return f"postgresql+psycopg://{rest}"
        if url and not (scheme == "sqlite" and rest.startswith("/") and rest[1:] not in ("", ":memory:")):
            raise ValueError("must look like postgresql://user:password@host/database or sqlite:///file")
        return url

    @field_validator("public_url")
    @classmethod
    def _bare_address(cls, url: str) -> str:
        parts = urlsplit(url)
        if url and (parts.scheme not in ("http", "https") or not parts.hostname or parts.path.strip("/")):
            raise ValueError("must be an address without a path, such as https://rota.example.com")
        return url.rstrip("/")

    @property
    def url(self) -> str:
        return self.database_url or f"sqlite:///{self.data_dir.resolve() / 'ergorota.sqlite3'}"

    @classmethod
    def from_environment(cls, **overrides: Any) -> Self:
        """An override that is None is left to the environment."""
        found = {name: os.environ.get(PREFIX + name.upper()) for name in cls.model_fields if name != "demo"}
        values = {name: value for name, value in found.items() if value}
        values |= {name: value for name, value in overrides.items() if value is not None}
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise InputError(
                Fault((PREFIX + str(found["loc"][0]).upper(),), found["msg"].removeprefix("Value error, "))
                for found in error.errors()
            ) from None
