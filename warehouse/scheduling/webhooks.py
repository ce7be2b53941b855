"""A message in the form that each chat service takes. Any other address gets pvcost's own."""

import base64
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from warehouse.settings.operations import Notify

_ADDRESSES = {
    "discord": r"^(.*\.)?discord(app)?\.com/(?!.*/slack/?$)|/api/(v\d+/)?webhooks/\d+/[^/]+$",
    "google_chat": r"^chat\.googleapis\.com/|/v1/spaces/[^/]+/messages$",
    "teams": r"^[^/]*\.(logic\.azure\.(com|us)|powerplatform\.com|webhook\.office\.com)/|"
    r"/workflows/[^/]+/triggers/[^/]+/paths/invoke$",
}
_MOST_LETTERS = {"discord": 2000, "google_chat": 4000, "teams": 20_000}


def webhook_body(
    url: str, event: str, text: str, files: Sequence[Path], notify: Notify
) -> dict[str, Any]:
    # Chat services would take <!channel> or <url|label> for markup.
    text = text.replace("<", "‹").replace(">", "›")
    service = _service(url) if notify.webhook_format == "auto" else notify.webhook_format
    if service == "pvcost":
        return {"event": event, "text": text, "files": [_file(each, notify) for each in files]}
    text = "\n".join([text, *map(str, files)])
    if len(text) > (most := _MOST_LETTERS[service]):
        # A failure's cause comes last.
        text = f"{text[: most // 2]}\n…\n{text[3 - most // 2 :]}"
    if service == "discord":
        return {"content": text, "allowed_mentions": {"parse": []}}
    return {"text": text} if service == "google_chat" else _teams_card(text)


def _service(url: str) -> str:
    parts = urlsplit(url)
    address = f"{parts.hostname}{parts.path}"
    return next((name for name in _ADDRESSES if re.search(_ADDRESSES[name], address)), "pvcost")


def _file(path: Path, notify: Notify) -> dict[str, str]:
    content = (
        {"base64": base64.b64encode(path.read_bytes()).decode()} if notify.webhook_files else {}
    )
    return {"name": path.name, "path": str(path), **content}


def _teams_card(text: str) -> dict[str, Any]:
    blocks = [
        {"type": "TextBlock", "text": line, "wrap": True} for line in text.splitlines() if line
    ]
    card = {"type": "AdaptiveCard", "version": "1.4", "body": blocks}
    attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "content": card}
    return {"type": "message", "attachments": [attachment]}
