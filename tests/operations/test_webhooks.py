"""Each chat service's form of a message. The addresses are only looked at: nothing is sent."""

from pathlib import Path

import pytest

from warehouse.scheduling.webhooks import webhook_body
from warehouse.settings.operations import Notify

DISCORD = "https://discord.com/api/webhooks/1/token"


def body(url, text="Done", **settings):
    return webhook_body(url, "report", text, [Path("report.pdf")], Notify(**settings))


@pytest.mark.parametrize(
    "url",
    [
        "https://prod-1.westeurope.logic.azure.com:443/workflows/a/triggers/manual/paths/invoke?x=1",
        "https://a.b.environment.api.powerplatform.com/powerautomate/automations/direct/workflows/a",
        "https://acme.webhook.office.com/webhookb2/a",
    ],
)
def test_teams_gets_an_adaptive_card(url):
    (attachment,) = body(url)["attachments"]
    assert attachment["contentType"] == "application/vnd.microsoft.card.adaptive"
    assert [block["text"] for block in attachment["content"]["body"]] == ["Done", "report.pdf"]


def test_google_chat_gets_text_alone():
    assert body("https://chat.googleapis.com/v1/spaces/a/messages?key=1") == {
        "text": "Done\nreport.pdf"
    }


def test_discord_gets_the_start_and_the_end_within_its_limit_and_mentions_no_one():
    sent = body(DISCORD, f"Failed @everyone {'x' * 5000} the cause")
    assert len(sent["content"]) <= 2000
    assert sent["content"].startswith("Failed")
    assert "the cause" in sent["content"]
    assert sent["allowed_mentions"] == {"parse": []}


@pytest.mark.parametrize(
    "url",
    ["https://hooks.slack.com/services/a", f"{DISCORD}/slack", "https://example.org/discord.com/"],
)
def test_any_other_address_gets_pvcosts_own_form(url):
    assert list(body(url)) == ["event", "text", "files"]


def test_the_setting_names_the_service_behind_a_relay():
    assert "content" in body("https://example.org/relay", webhook_format="discord")
