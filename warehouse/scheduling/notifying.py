"""Telling a person, by webhook and by mail. Secrets come from the environment and stay there."""

import mimetypes
import os
import smtplib
import ssl
from collections.abc import Sequence
from dataclasses import dataclass
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from pathlib import Path
from typing import Literal

import httpx
from socksio import SOCKSError

from warehouse.scheduling.webhooks import as_json, webhook_address, webhook_body
from warehouse.settings.operations import Notify

WEBHOOK_URL, SMTP_PASSWORD = SECRETS = ("PVCOST_WEBHOOK_URL", "PVCOST_SMTP_PASSWORD")
_TIMEOUT_SECONDS = 30


@dataclass(frozen=True)
class Message:
    event: Literal["failure", "report", "due", "test"]
    subject: str
    text: str
    files: Sequence[Path] = ()


def channels(notify: Notify) -> list[str]:
    """Those that are set up."""
    addresses = {"webhook": os.environ.get(WEBHOOK_URL), "mail": notify.smtp_host}
    return [channel for channel, address in addresses.items() if address]


def send(message: Message, notify: Notify) -> str | None:
    """By every channel. Returns what went wrong, if anything did."""
    problems = (send_by(channel, message, notify) for channel in channels(notify))
    return " ".join(filter(None, problems)) or None


def send_by(channel: str, message: Message, notify: Notify) -> str | None:
    if channel == "mail":
        try:
            _mail(message, str(notify.smtp_host), notify)
        except (OSError, ValueError) as error:
            cause = type(error).__name__ if isinstance(error, UnicodeError) else str(error)
            return f"The mail was not sent: {_without_secrets(cause)}."
        return None
    try:
        _post(message, os.environ[WEBHOOK_URL], notify)
    except httpx.HTTPStatusError as error:
        return f"The webhook answered {error.response.status_code}."
    except (httpx.HTTPError, httpx.InvalidURL, OSError, ValueError, SOCKSError) as error:
        # The error's own text may hold the address.
        return f"The webhook could not be reached ({type(error).__name__})."
    return None


def _post(message: Message, url: str, notify: Notify) -> None:
    text = f"{message.subject}\n{message.text}"
    body = webhook_body(url, message.event, text, message.files, notify)
    httpx.post(
        webhook_address(url, notify),
        content=as_json(body),
        headers={"Content-Type": "application/json"},
        timeout=_TIMEOUT_SECONDS,
    ).raise_for_status()


def _mail(message: Message, host: str, notify: Notify) -> None:
    mail = EmailMessage()
    mail["Subject"], mail["Date"] = " ".join(message.subject.split()), formatdate()
    mail["From"], mail["To"] = notify.sender, ", ".join(notify.recipients)
    mail["Message-ID"] = make_msgid(domain=str(notify.sender).partition("@")[2])
    mail.set_content(message.text)
    for file in message.files:
        kind, _, subtype = str(mimetypes.guess_type(file)[0]).partition("/")
        mail.add_attachment(file.read_bytes(), kind, subtype, filename=file.name)
    if notify.smtp_user and SMTP_PASSWORD not in os.environ:
        raise ValueError(f"notify.smtp_user is set, but {SMTP_PASSWORD} is not")
    with _connect(host, notify) as server:
        if notify.smtp_security == "starttls":
            server.starttls(context=ssl.create_default_context())
        if notify.smtp_user:
            server.login(notify.smtp_user, os.environ[SMTP_PASSWORD])
        if refused := server.send_message(mail):
            raise ValueError(f"the server refused {', '.join(refused)}")


def _connect(host: str, notify: Notify) -> smtplib.SMTP:
    if notify.smtp_security == "tls":
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(host, notify.smtp_port, timeout=_TIMEOUT_SECONDS, context=context)
    return smtplib.SMTP(host, notify.smtp_port, timeout=_TIMEOUT_SECONDS)


def _without_secrets(text: str) -> str:
    for secret in filter(None, map(os.environ.get, SECRETS)):
        text = text.replace(secret, "***")
    return text
