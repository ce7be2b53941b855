"""Each chat service's form of a message. Its address is only looked at: all is sent to loopback."""

import json
import re
from html import unescape
from pathlib import Path

import pytest

from tests.support.server import Answer, web_server
from warehouse.scheduling.notifying import Message, send_by
from warehouse.scheduling.webhooks import webhook_body
from warehouse.settings.operations import Notify

DISCORD = "https://discord.com/api/webhooks/1/token"
SLACK = "https://hooks.slack.com/services/a"
GOOGLE_CHAT = "https://chat.googleapis.com/v1/spaces/a/messages?key=1"


def body(url, text="Done", **settings):
    return webhook_body(url, "report", text, [Path("report.pdf")], Notify(**settings))


def posted(monkeypatch, path, text, files=()):
    """The request that reaches a server whose path is like a service's."""
    with web_server() as server:
        server.answers = dict.fromkeys(["token", "invoke"], (Answer(),))
        monkeypatch.setenv("PVCOST_WEBHOOK_URL", server.url + path)
        assert send_by("webhook", Message("due", "Subject", text, files), Notify()) is None
    (request,) = server.requests
    assert request.headers["Content-Type"] == "application/json"
    return request


def lines_of_card(sent):
    (attachment,) = sent["attachments"]
    assert attachment["contentType"] == "application/vnd.microsoft.card.adaptive"
    runs = [run for block in attachment["content"]["body"] for run in block["inlines"]]
    assert {run["type"] for run in runs} == {"TextRun"}
    return [run["text"] for run in runs]


@pytest.mark.parametrize(
    "url",
    [
        "https://prod-1.westeurope.logic.azure.com:443/workflows/a/triggers/manual/paths/invoke?x=1",
        "https://a.b.environment.api.powerplatform.com/powerautomate/automations/direct/workflows/a",
        "https://acme.webhook.office.com/webhookb2/a",
    ],
)
def test_teams_gets_an_adaptive_card_of_plain_text(url):
    assert lines_of_card(body(url, "**a** < [b](c)")) == ["**a** < [b](c)", "report.pdf"]


@pytest.mark.parametrize(
    "filler", ["隆" * 12_000, "a\n" * 5000, '"' * 15_000], ids=["Chinese", "lines", "quotes"]
)
def test_teams_gets_the_start_and_the_end_within_28_kb(monkeypatch, filler):
    path = "/workflows/a/triggers/manual/paths/invoke"
    sent = posted(monkeypatch, path, f"{filler}\nthe cause", [Path("report.pdf")]).body
    assert 10_000 < len(sent) <= 28_000
    lines = lines_of_card(json.loads(sent))
    assert (lines[0], lines[-2:]) == ("Subject", ["the cause", "report.pdf"])


def test_google_chat_gets_text_alone_and_mentions_no_one():
    assert body(GOOGLE_CHAT, "a < b, <5%, <users/all>") == {
        "text": "a < b, <5%, ‹users/all>\nreport.pdf"
    }


def test_slack_gets_the_paths_in_its_text_and_no_markup():
    text = "<!channel> R&D &lt; *a*"
    sent = body(SLACK, text, webhook_files=True)
    assert (list(sent), sent["mrkdwn"]) == (["event", "text", "mrkdwn"], False)
    assert not set("<>") & set(sent["text"])
    assert unescape(sent["text"]) == f"{text}\nreport.pdf"


@pytest.mark.parametrize(
    ("text", "escaped"),
    [
        ("*ST a_b ~~c~~ ||d|| `e`", r"\*ST a\_b \~\~c\~\~ \|\|d\|\| \`e\`"),
        ("@everyone <@&1> <#2>", r"\@everyone \<\@&1> \<#2>"),
        ("[bank](https://example.org)", r"\[bank\](https://example.org)"),
        ("# a\n  - b\n> c\n1. d", "\\# a\n  \\- b\n\\> c\n1\\. d"),
        (r"C:\_data", r"C:\\\_data"),
        ("0.12 in 2026-11: https://example.org/a_b", "0.12 in 2026-11: https://example.org/a_b"),
    ],
)
def test_discord_gets_its_markup_escaped(text, escaped):
    assert body(DISCORD, text) == {
        "content": f"{escaped}\nreport.pdf",
        "allowed_mentions": {"parse": []},
    }


@pytest.mark.parametrize("filler", ["x" * 5000, "*" * 1500, "🌞" * 1500], ids=["x", "*", "emoji"])
def test_discord_gets_the_start_and_the_end_within_its_limit(filler):
    content = body(DISCORD, f"Failed {filler} the cause")["content"]
    assert 1800 < len(content.encode("utf-16-le")) / 2 <= 2000
    assert re.fullmatch(r"Failed (x|\\\*|🌞)+\n…\n\1+ the cause\nreport\.pdf", content)


def test_discords_address_for_slack_leads_to_the_form_that_forbids_mentions(monkeypatch):
    request = posted(monkeypatch, "/api/webhooks/1/token/slack?wait=true", "@here")
    assert (request.key, json.loads(request.body)["allowed_mentions"]) == ("token", {"parse": []})


def test_any_other_address_gets_the_text_as_it_is(monkeypatch):
    text = "<b> & *a* 隆基 " * 5000
    request = posted(monkeypatch, "/discord.com/token", text, [Path("a.pdf")])
    assert json.loads(request.body) == {
        "event": "due",
        "text": f"Subject\n{text}\na.pdf",
        "files": [{"name": "a.pdf", "path": "a.pdf"}],
    }


def test_a_file_name_that_is_not_text_does_not_stop_a_message(monkeypatch):
    assert b"caf?.csv" in posted(monkeypatch, "/token", "caf\udce9.csv").body


@pytest.mark.parametrize(("service", "key"), [("discord", "content"), ("slack", "mrkdwn")])
def test_the_setting_names_the_service_behind_a_relay(service, key):
    assert key in body("https://example.org/relay", webhook_format=service)
