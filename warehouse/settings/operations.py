"""Settings for how pvcost runs. None of them changes a number or a report."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from warehouse.settings.commands import split_command
from warehouse.settings.section import Positive, Section

Seconds = Annotated[float, Field(ge=0)]
Address = Annotated[str, Field(pattern=r"^[^\s@]+@[^\s@]+$")]
_SCHEDULABLE = ("run", "refresh", "load", "report", "export", "status")


class Publishing(Section):
    wait_seconds: Seconds = 20
    """How long to wait for a read-write session to close before giving up."""
    queue_seconds: Seconds = 300
    """How long to wait for another pvcost command that is writing."""
    keep_runs: Annotated[int, Field(ge=0)] = 52
    """How many runs keep their report and datasets; 0 for all. Results stay in the warehouse."""
    purchases: bool = False
    """Put your own purchases in the datasets, and in exported workbooks and databases."""


class Job(Section):
    cron: str
    """Minute, hour, day, month and weekday, as in a crontab. A sixth, in front, is seconds."""
    command: str
    """What follows `pvcost`. It runs in the home folder."""
    timeout_seconds: Annotated[Positive, Field(le=1e6)] = 1800
    """When an attempt is stopped."""
    retries: Annotated[int, Field(ge=0, le=10)] = 2
    """Further attempts after a failure."""
    retry_seconds: Annotated[Seconds, Field(le=3600)] = 60
    """The wait before the first of them, doubled each time."""

    @field_validator("cron")
    @classmethod
    def _fires(cls, cron: str) -> str:
        from warehouse.settings.cron import require_valid

        require_valid(cron)
        return cron

    @field_validator("command")
    @classmethod
    def _can_run_unattended(cls, command: str) -> str:
        if next(iter(split_command(command)), None) not in _SCHEDULABLE:
            raise ValueError(f"it must start with one of {', '.join(_SCHEDULABLE)}")
        return command

    @property
    def arguments(self) -> list[str]:
        return split_command(self.command)


class Schedule(Section):
    timezone: str = Field(default="UTC", examples=["Europe/Berlin"])
    """The zone of the cron times, by its IANA name."""
    jobs: dict[str, Job] = {
        "refresh": Job.model_construct(cron="0 5 * * *", command="refresh"),
        "inbox": Job.model_construct(cron="30 5 * * *", command="load --inbox", retries=0),
        "report": Job.model_construct(cron="0 6 * * mon", command="run"),
    }
    """The jobs, by name. Yours replace all of these."""

    @field_validator("timezone")
    @classmethod
    def _is_known(cls, name: str) -> str:
        from zoneinfo import ZoneInfo

        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(f"{name!r} is not a time zone. Use one like Europe/Berlin") from None
        return name


class Notify(Section):
    reports: bool = False
    """Send each new report, and not only failures."""
    purchases: bool = False
    """Send reports that hold your own purchases, and failures' texts, which may quote them."""
    webhook_format: Literal["auto", "pvcost", "slack", "discord", "google_chat", "teams"] = "auto"
    """The form of the message. "auto" goes by the address; name a service behind a relay."""
    webhook_files: bool = False
    """Put the report's files in pvcost's own form, in base64. A chat service gets only paths."""
    smtp_host: str | None = Field(default=None, examples=["smtp.example.org"])
    """The mail server. Without it no mail is sent."""
    smtp_port: Annotated[int, Field(ge=1, le=65535)] = 587
    """Its port."""
    smtp_security: Literal["starttls", "tls", "none"] = "starttls"
    """How the connection is protected: "starttls", "tls" or "none"."""
    smtp_user: str | None = Field(default=None, examples=["pvcost"])
    """The user to log in as, with the password in PVCOST_SMTP_PASSWORD."""
    sender: Address | None = Field(default=None, examples=["pvcost@example.org"])
    """The From address."""
    recipients: list[Address] = Field(default=[], examples=[["team@example.org"]])
    """Who gets the mail."""

    @model_validator(mode="after")
    def _mail_has_addresses(self) -> Self:
        if self.smtp_host and not (self.sender and self.recipients):
            raise ValueError("smtp_host needs a sender and recipients")
        return self
