"""`pvcost refresh` against a loopback server. No test here reaches a publisher."""

import json
import os
import socket

import httpx
import pytest

from etl.sources import downloading
from etl.sources.downloading import Downloader, DownloadError
from tests.support.commands import pvcost_command, query
from tests.support.files import sample
from tests.support.server import Answer, web_server
from warehouse.settings.sources import Sources

EUROS = b"observation_date,EXUSEU\n2020-01-01,1.11\n2020-02-01,1.09\n"
YUAN = b"observation_date,EXCHUS\n2020-01-01,6.92\n2020-02-01,7.00\n"
CONTACT = "Tests tests@example.org"


@pytest.fixture
def server():
    with web_server() as server:
        yield server


@pytest.fixture
def refresh(home, server):
    def run(*names, **settings):
        addresses = {
            name: f"{server.url}/{name}" for name in Sources.model_fields if name.endswith("_url")
        }
        usual = {"refresh": ["fred"], "fred_series": ["EXUSEU", "EXCHUS"], "retry_seconds": 0}
        chosen = addresses | usual | settings
        lines = [f"{name} = {json.dumps(to)}" for name, to in chosen.items() if to is not None]
        (home / "pvcost.toml").write_text("\n".join(["[sources]", *lines]))
        return pvcost_command("refresh", *names, "--home", home)

    return run


def test_it_says_what_changed_then_asks_only_for_what_is_newer(refresh, server, home):
    server.answers = {"EXUSEU": [Answer(EUROS, headers={"ETag": '"1"'})], "EXCHUS": [Answer(YUAN)]}
    assert "EXUSEU.csv: 2 market row(s) from FRED, 2 new" in refresh().stdout
    again = refresh()
    assert again.stdout.count("unchanged") == 2
    assert server.requests[2].headers["If-None-Match"] == '"1"'
    assert "EXUSEU.csv is stale" in again.stderr
    status = pvcost_command("status", "--home", home)
    assert (status.exit_code, "EXUSEU.csv is stale" in status.stderr) == (1, True)
    assert len(query(home, "from meta.loads where origin = 'user'")) == 2


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (Answer(status=403), "403"),
        (Answer(EUROS[:-3], headers={"Content-Length": len(EUROS)}), "cut off"),
        (Answer(b"<html><body>Please log in</body></html>"), "web page"),
        (Answer(EUROS * 100), "most_megabytes"),
        (Answer(status=503), "2 attempt(s)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_failing_source_changes_nothing_and_stops_no_other(refresh, server, home, answer, cause):
    server.answers = {"EXUSEU": [answer], "EXCHUS": [Answer(YUAN)]}
    result = refresh(retries=1, timeout_seconds=0.5, most_megabytes=0.001)
    assert result.exit_code == 1
    assert cause in result.stderr
    loaded = query(home, "select file_name from meta.loads where origin = 'user'")
    assert loaded == [{"file_name": "EXCHUS.csv"}]


def test_a_host_that_has_stalled_is_not_asked_again(refresh, server):
    server.answers = {"EXUSEU": [Answer(EUROS, delay=2)], "EXCHUS": [Answer(YUAN)]}
    result = refresh(timeout_seconds=0.3)
    assert "no answer within" in result.stderr
    assert "stalled" in result.stderr
    assert [request.key for request in server.requests] == ["EXUSEU"]


def test_fred_gets_a_usual_agent_or_the_one_that_is_set(refresh, server):
    refresh(fred_series=["EXUSEU"])
    refresh(fred_series=["EXUSEU"], user_agent="curl/8.5.0")
    agents = [request.headers["User-Agent"] for request in server.requests]
    assert agents == [f"python-httpx/{httpx.__version__}", "curl/8.5.0"]


def test_a_closed_series_is_never_stale_unless_it_goes_on(refresh, server, home):
    server.answers = {"EXUSEU": [Answer(EUROS)]}
    settings = home / "pvcost.toml"
    refresh(fred_series=["EXUSEU"])
    usual = settings.read_text()
    for last, is_closed in (("2020-02", True), ("2020-01", False)):
        settings.write_text(f'{usual}\nclosed = {{ EXUSEU = "{last}" }}')
        result = pvcost_command("refresh", "--home", home)
        assert ("stale" not in result.stderr) == is_closed
        assert (pvcost_command("status", "--home", home).exit_code == 0) == is_closed


def test_the_pink_sheet_is_found_on_its_page(refresh, server):
    name = "CMO-Historical-Data-Monthly.xlsx"
    page = f'<a href="/a/CMO-Historical-Data-Annual.xlsx"></a><a href="/2026/{name}">Monthly</a>'
    server.answers = {"world_bank_page_url": [Answer(page.encode()), Answer(b"<p>Moved</p>")]}
    refresh("world_bank", world_bank_url=None)
    assert [request.key for request in server.requests] == ["world_bank_page_url", name]
    assert "has no link to" in refresh("world_bank", world_bank_url=None).stderr


@pytest.mark.parametrize(("scheme", "said"), [("socks5", "failed"), ("socks4", "ALL_PROXY")])
def test_a_proxy_that_cannot_be_used_gives_a_message(refresh, monkeypatch, scheme, said):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        port = unanswered.getsockname()[1]
        monkeypatch.setenv("ALL_PROXY", f"{scheme}://me:s3cret@127.0.0.1:{port}")
        result = refresh(retries=0)
    assert (result.exit_code, said in result.stderr) == (1, True)
    assert "s3cret" not in result.output


def test_retry_after_is_honoured_within_reason(server, tmp_path, monkeypatch):
    waits = []
    monkeypatch.setattr(downloading.time, "sleep", waits.append)
    server.answers = {
        "soon": [Answer(status=429, headers={"Retry-After": 7}), Answer(status=500), Answer(EUROS)],
        "late": [Answer(status=429, headers={"Retry-After": 3600})],
    }
    with httpx.Client() as client:
        downloader = Downloader(client, Sources())
        downloader.fetch(f"{server.url}/soon", tmp_path / "file")
        with pytest.raises(DownloadError, match="wait of 3600 s"):
            downloader.fetch(f"{server.url}/late", tmp_path / "other")
    assert list(filter(None, waits)) == [7, 4]
    assert (tmp_path / "file").read_bytes() == EUROS


def test_the_sec_is_not_asked_without_a_contact(refresh, server):
    assert "sources.contact" in refresh("sec").stderr
    assert "sources.contact" in refresh(refresh=["sec"]).stderr
    assert server.requests == []


def test_the_samples_load_and_only_the_sec_gets_the_contact(refresh, server, home):
    files = {
        "CPIAUCNS": "fred/CPIAUCNS_observation_date.csv",
        "levelized-cost-of-energy.csv": "owid/levelized-cost-of-energy.csv",
        "levelized-cost-of-energy.metadata.json": "owid/levelized-cost-of-energy.metadata.json",
        "ember_url": "ember/mart_solar_exports_full_release_monthly.csv",
        "ecb_url": "ecb/eurofxref-hist.zip",
        "world_bank_url": "worldbank/CMO-Historical-Data-Monthly.xlsx",
        "CIK0001382158.json": "sec/CIK0001382158_trina_EXCERPT.json",
    }
    server.answers = {key: [Answer(sample(name).read_bytes())] for key, name in files.items()}
    refresh(
        *("owid", "fred", "ember", "ecb", "world_bank", "sec"),
        contact=CONTACT,
        owid_charts=["levelized-cost-of-energy"],
        fred_series=["CPIAUCNS"],
    )
    assert len(query(home, "from mart.freshness where outcome <> 'failed'")) == 6
    for request in server.requests:
        assert (CONTACT in request.headers["User-Agent"]) == request.key.startswith("CIK")
