"""A message in the form that each chat service takes. Any other address gets pvcost's own."""

import base64
import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from warehouse.settings.operations import Notify

Body = dict[str, Any]

_DISCORD_MARKUP = re.compile(
    r"(?P<address>https?://[^\s<]+)"
    r"|[\\*_~`|<\[\]@]"
    r"|(?P<line_start>^ *\d*)(?P<opener>[-#>]|(?<=\d)\.(?= ))",
    re.MULTILINE,
)


@dataclass(frozen=True)
class _Service:
    address: str
    """A pattern for the host and path of its webhooks."""
    form: Callable[[str], Body]
    """The body that shows a text as it is written."""
    size: Callable[[Body], int]
    """What the service counts against its limit."""
    limit: int


def webhook_body(url: str, event: str, text: str, files: Sequence[Path], notify: Notify) -> Body:
    # A chat service shows only the text, so that is where the paths go.
    text = "\n".join([text, *map(str, files)])
    name = _service_name(url, notify)
    if name == "pvcost":
        return {"event": event, "text": text, "files": [_file(each, notify) for each in files]}
    body = _within_limit(_SERVICES[name], text)
    # Slack shows no other key, but its workflows can read one.
    return {"event": event, **body} if name == "slack" else body


def webhook_address(url: str, notify: Notify) -> str:
    """Give the address to post to. Discord's imitation of Slack has no way to forbid mentions."""
    if _service_name(url, notify) == "discord":
        return re.sub(r"/slack/?(?=\?|$)", "", url, count=1)
    return url


def as_json(body: Body, encoding: str = "utf-8") -> bytes:
    """Encode a body. A file's name may hold bytes that are not text, and each becomes `?`."""
    return json.dumps(body, ensure_ascii=False, separators=(",", ":")).encode(encoding, "replace")


def _service_name(url: str, notify: Notify) -> str:
    if notify.webhook_format != "auto":
        return notify.webhook_format
    parts = urlsplit(url)
    address = f"{parts.hostname}{parts.path}"
    known = (name for name, service in _SERVICES.items() if re.search(service.address, address))
    return next(known, "pvcost")


def _within_limit(service: _Service, text: str) -> Body:
    """Cut the middle out of a text that is too long: a failure's cause and the paths come last."""
    body, at_each_end = service.form(text), min(len(text), service.limit) // 2
    while service.size(body) > service.limit:
        at_each_end = at_each_end * 19 // 20
        body = service.form(f"{text[:at_each_end]}\n…\n{text[-at_each_end:]}")
    return body


def _file(path: Path, notify: Notify) -> dict[str, str]:
    content = (
        {"base64": base64.b64encode(path.read_bytes()).decode()} if notify.webhook_files else {}
    )
    return {"name": path.name, "path": str(path), **content}


def _for_slack(text: str) -> Body:
    escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return {"text": escaped, "mrkdwn": False}


def _for_discord(text: str) -> Body:
    content = _DISCORD_MARKUP.sub(_escaped_for_discord, text)
    return {"content": content, "allowed_mentions": {"parse": []}}


def _escaped_for_discord(markup: re.Match[str]) -> str:
    if markup["address"]:
        return markup[0]  # Discord reads no Markdown in a link, and would show the backslash.
    if markup["opener"]:
        return f"{markup['line_start']}\\{markup['opener']}"
    return f"\\{markup[0]}"


def _for_google_chat(text: str) -> Body:
    # It has no escape, and would take <users/all> for a mention, or <url|label> for a link.
    return {"text": re.sub(r"<(?=[^\s\d=])", "‹", text)}


def _for_teams(text: str) -> Body:
    # A TextBlock would be read as Markdown, and a TextRun is not.
    blocks = [
        {"type": "RichTextBlock", "inlines": [{"type": "TextRun", "text": line}]}
        for line in text.splitlines()
        if line
    ]
    card = {"type": "AdaptiveCard", "version": "1.4", "body": blocks}
    attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "content": card}
    return {"type": "message", "attachments": [attachment]}


def _letters(text: str) -> int:
    """Count as JavaScript does, which takes an emoji for two."""
    return len(text.encode("utf-16-le", "replace")) // 2


def _bytes(body: Body) -> int:
    """Count a body's bytes as it is sent, or if that is more, as Teams holds it."""
    return max(len(as_json(body)), len(as_json(body, "utf-16-le")))


_SERVICES = {
    "slack": _Service(
        r"^hooks\.slack(-gov)?\.com/|/services/T\w+/B\w+/\w+$",
        _for_slack,
        lambda body: _letters(body["text"]),
        40_000,
    ),
    "discord": _Service(
        r"^([^/]*\.)?discord(app)?\.com/|/api/(v\d+/)?webhooks/\d+/[^/]+(/slack/?)?$",
        _for_discord,
        lambda body: _letters(body["content"]),
        2000,
    ),
    "google_chat": _Service(
        r"^chat\.googleapis\.com/|/v1/spaces/[^/]+/messages$",
        _for_google_chat,
        lambda body: _letters(body["text"]),
        4000,
    ),
    "teams": _Service(
        r"^[^/]*\.(logic\.azure\.(com|us)|powerplatform\.com|webhook\.office\.com)/|"
        r"/workflows/[^/]+/triggers/[^/]+/paths/invoke$",
        _for_teams,
        _bytes,
        28_000,
    ),
}
