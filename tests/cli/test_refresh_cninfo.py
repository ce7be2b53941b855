"""`pvcost refresh cninfo` against a loopback server. Every list, report and figure is simulated."""

import json
import os
from datetime import date, datetime, timedelta
from urllib.parse import parse_qsl

import duckdb
import httpx
import pytest

import pvcost
from etl.errors import InputError
from etl.sources import downloading
from etl.sources.cninfo import Cninfo
from etl.sources.downloading import Downloader, DownloadError
from etl.sources.report_titles import ReportTitle, read_title
from etl.store import loading
from tests.support.commands import pvcost_command, query
from tests.support.server import Answer, web_server
from tests.support.simulated_reports import Report, write_report
from warehouse.clock import utc_today
from warehouse.settings.sources import Sources

LONGI, JA = "601012", "002459"
STOCKS = "szse_stock.json"
NOTHING = Answer(b'{"announcements": null, "hasMore": false, "totalAnnouncement": 0}')


@pytest.fixture(autouse=True)
def _only_loopback(monkeypatch):
    """A request for any other host fails the test before it is sent."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    send = httpx.HTTPTransport.handle_request

    def guarded(transport, request):
        assert request.url.host == "127.0.0.1"
        return send(transport, request)

    monkeypatch.setattr(httpx.HTTPTransport, "handle_request", guarded)


@pytest.fixture
def server():
    with web_server() as server:
        server.answers[STOCKS] = [stocks(LONGI)]
        yield server


def loopback_settings(server):
    addresses = {name: server.url for name in Sources.model_fields if name.endswith("_url")}
    return addresses | {"cninfo_pause_seconds": 0, "retries": 0, "retry_seconds": 0}


@pytest.fixture
def site(server, tmp_path):
    sources = Sources(**loopback_settings(server))
    with httpx.Client() as client:
        yield Cninfo(Downloader(client, sources), sources, tmp_path)


@pytest.fixture
def refresh(home, server):
    def run(*names, **settings):
        chosen = loopback_settings(server) | {"refresh": ["cninfo"]} | settings
        lines = [f"{name} = {json.dumps(to)}" for name, to in chosen.items() if to is not None]
        (home / "pvcost.toml").write_text("\n".join(["[sources]", *lines]))
        server.requests.clear()
        return pvcost_command("refresh", *names, "--home", home)

    return run


@pytest.fixture
def stand_in_reader(monkeypatch, tmp_path):
    """The table inside a `report` goes through the real load, under the file's name and hash."""
    read_file = loading.read_file

    def read_inner_table(path, context, guard):
        if path.suffix != ".pdf":
            return read_file(path, context, guard)
        if b"scan" in path.read_bytes():
            raise InputError(path.name, None, "it is a scan.")
        table = tmp_path / "inner.csv"
        table.write_text("\n".join(path.read_text().splitlines()[1:-1]) + "\n")
        return read_file(table, context, guard)

    monkeypatch.setattr(loading, "read_file", read_inner_table)


def report(period="2020", revenue=100):
    table = f"firm,period,item,value,unit\nSIM,{period},revenue,{revenue},CNY million"
    return Answer(f"%PDF-1.7\n{table}\n%%EOF\n".encode())


def stocks(*codes):
    listed = [{"code": code, "orgId": f"org{code}", "zwjc": "模拟"} for code in codes]
    return Answer(json.dumps({"stockList": listed}).encode())


def entry(title, number, day="2021-04-20", **fields):
    return {
        "secCode": LONGI,
        "announcementTitle": title,
        "announcementTime": int(datetime.fromisoformat(f"{day}T00:00+08:00").timestamp() * 1000),
        "adjunctUrl": f"finalpage/{day}/{number}.PDF",
    } | fields


def page(*entries, **fields):
    return Answer(json.dumps({"announcements": entries, "hasMore": False} | fields).encode())


def forms(server):
    return [dict(parse_qsl(each.body.decode())) for each in server.requests if each.key == "query"]


def files_asked(server):
    return [request.key for request in server.requests if request.key.endswith(".PDF")]


def loaded(home):
    rows = query(home, "from meta.loads where origin = 'user' and withdrawn_at is null order by 1")
    return [row["file_name"] for row in rows]


@pytest.mark.parametrize(
    ("title", "year", "months", "is_revised"),
    [
        ("2025年年度报告", 2025, 12, False),
        ("模拟股份有限公司2025年度报告全文", 2025, 12, False),
        ("模拟：<em>2025</em> 年<em>半年度报告</em>", 2025, 6, False),
        ("二〇二五年第一季度报告", 2025, 3, False),
        ("2025年三季度报告", 2025, 9, False),
        ("２０２５年半年报", 2025, 6, False),
        ("2025年年度报告（修订版）", 2025, 12, True),
        ("2025年第三季度报告(更正后)", 2025, 9, True),
        ("2025年半年度报告-更新后", 2025, 6, True),
        ("2024年年度报告（2025年6月修订）", 2024, 12, True),
    ],
)
def test_a_title_gives_the_period_and_the_edition(title, year, months, is_revised):
    assert read_title(title) == ReportTitle(year, months, is_revised)


@pytest.mark.parametrize(
    "title",
    [
        "2025年年度报告摘要",
        "2025年年度报告（<em>摘</em>要）",
        "2025年半年度报告摘要（更正后）",
        "2020年第一季度报告正文",
        "2025年年度报告（英文版）",
        "2025年年度报告 (English)",
        "2025 Annual Report",
        "H股公告-2025年年度报告",
        "关于2025年年度报告的更正公告",
        "2025年第一季度报告披露提示性公告",
        "2025年年度报告（已取消）",
        "2025年年度报告（更正前）",
        "2025年年度报告问询函的回复",
        "2025年年度报告更正说明",
        "2025年度审计报告",
        "2025年度可持续发展报告",
        "控股子公司模拟公司2025年年度报告",
    ],
)
def test_other_titles_are_not_reports(title):
    assert read_title(title) is None


@pytest.mark.parametrize("sign_of_more", [{"hasMore": True}, {"totalAnnouncement": 7}])
def test_the_list_is_paged_and_gives_each_standing_edition_oldest_first(site, server, sign_of_more):
    first = page(
        entry("2020年年度报告（修订版）", 5, "2021-09-01"),
        entry("2021年半年度报告（更正后）", 3, "2021-08-20"),
        entry("2021年半年度报告", 4, "2021-08-20"),
        entry("2021年第三季度报告", 6, "2021-10-20", secCode="000001"),
        **sign_of_more,
    )
    second = page(
        entry("2021年第一季度报告", 2),
        entry("2020年年度报告", 1),
        entry("2020年第三季度报告", 0, adjunctUrl=None),
    )
    server.answers["query"] = [first, second]
    assert [each.file_name for each in site.reports(LONGI, date(2021, 1, 1))] == [
        "601012_2020FY_5.pdf",
        "601012_2021Q1_2.pdf",
        "601012_2021H1_3.pdf",
    ]
    one, two = forms(server)
    assert (one["pageNum"], one["pageSize"], two) == ("1", "30", one | {"pageNum": "2"})
    assert (one["stock"], one["column"], one["tabName"]) == ("601012,org601012", "szse", "fulltext")
    assert one["seDate"].startswith("2021-01-01~")
    kinds = {"ndbg", "bndbg", "yjdbg", "sjdbg"}
    assert set(one["category"].split(";")) == {f"category_{kind}_szsh" for kind in kinds}


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (Answer(b"<html>Busy</html>"), "not the JSON"),
        (Answer(b'{"error": "busy"}'), "no usable announcements"),
        (page(entry("2020年年度报告", 1, announcementTime="soon")), "announcementTime"),
        (page(entry("2020年年度报告", 1), hasMore=True), "does not end"),
        (Answer(status=403), "403"),
        (Answer(status=304), "304"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_list_that_cannot_be_used_is_an_error_and_not_an_empty_list(site, server, answer, cause):
    server.answers["query"] = [answer]
    with pytest.raises(DownloadError, match=cause):
        site.reports(LONGI, date(2021, 1, 1))


def test_it_is_off_unless_it_is_set_or_named(refresh, server):
    refresh(refresh=None)
    assert server.requests
    assert STOCKS not in [request.key for request in server.requests]
    server.answers["query"] = [NOTHING]
    result = refresh("cninfo", refresh=None)
    assert [request.key for request in server.requests] == [STOCKS, "query"]
    assert (result.exit_code, "lists no report of" in result.stderr) == (0, True)
    assert f"cninfo has no stock code {JA}" in result.stderr


@pytest.mark.usefixtures("stand_in_reader")
def test_reports_load_slowly_and_once_until_there_is_a_new_edition(
    refresh, server, home, monkeypatch
):
    waits = []
    monkeypatch.setattr(downloading.time, "sleep", waits.append)
    listed = [
        entry("2021年第一季度报告", 3),
        entry("2020年年度报告摘要", 2),
        entry("2020年年度报告", 1),
    ]
    server.answers |= {"query": [page(*listed)], "1.PDF": [report()], "3.PDF": [report("2021Q1")]}
    result = refresh(cninfo_pause_seconds=1.5)
    assert (result.exit_code, "601012_2020FY_1.pdf: 1 " in result.stdout) == (0, True)
    assert loaded(home) == ["601012_2020FY_1.pdf", "601012_2021Q1_3.pdf"]
    assert waits.count(1.5) == len(server.requests) == 4
    assert "cninfo-601012 is stale" in result.stderr
    assert "still ends at 2021Q1" in pvcost_command("status", "--home", home).stderr

    [last] = query(home, "select max(load_id) as number from meta.loads")
    assert pvcost_command("withdraw", last["number"], "--home", home).exit_code == 0
    assert "cninfo-601012: unchanged" in refresh(cninfo_files_url=f"{server.url}/moved").stdout
    assert files_asked(server) == []

    revised = entry("2020年年度报告（修订版）", 4, "2021-06-01")
    server.answers |= {"query": [page(revised, *listed)], "4.PDF": [report(revenue=101)]}
    [fetch] = pvcost.refresh("cninfo", home=home).fetches
    assert (fetch.outcome, fetch.load.rows_revised) == ("changed", 1)
    assert loaded(home) == ["601012_2020FY_1.pdf", "601012_2020FY_4.pdf"]


@pytest.mark.usefixtures("stand_in_reader")
def test_a_failed_report_is_tried_again_and_a_refused_one_is_not(refresh, server, home):
    titles = ["2020年第一季度报告", "2020年半年度报告", "2020年第三季度报告", "2020年年度报告"]
    listed = [entry(title, number) for number, title in enumerate([*titles, "2021年一季报"])]
    server.answers |= {
        "query": [page(*listed)],
        "0.PDF": [Answer(status=404), report("2016")],
        "1.PDF": [Answer(b"<html>Busy</html>"), report("2017")],
        "2.PDF": [Answer(report().body[:-8]), report("2018")],
        "3.PDF": [Answer(b"%PDF-1.7 scan %%EOF")],
        "4.PDF": [report("2021Q1")],
    }
    result = refresh()
    assert (result.exit_code, loaded(home)) == (1, ["601012_2021Q1_4.pdf"])
    for said in ("Q1_0.pdf: the server answered 404", "H1_1.pdf: the answer is not a PDF"):
        assert said in result.stderr
    for said in ("Q3_2.pdf: the PDF was cut off", "FY_3.pdf: it is a scan", "2021-04-20/3.PDF"):
        assert said in result.stderr
    assert "it is a scan" in pvcost_command("status", "--home", home).stderr

    again = refresh()
    assert (again.exit_code, files_asked(server)) == (0, ["0.PDF", "1.PDF", "2.PDF"])
    assert "Refused earlier, and not fetched again: 601012_2020FY_3.pdf" in again.stderr

    newer = entry("2020年年度报告", 5, "2021-05-01")
    server.answers |= {"query": [page(newer, *listed)], "5.PDF": [report()]}
    assert "Refused" not in refresh().stderr
    assert (files_asked(server), loaded(home)[-1]) == (["5.PDF"], "601012_2020FY_5.pdf")


@pytest.mark.usefixtures("stand_in_reader")
def test_a_file_that_the_user_loaded_and_withdrew_stays_withdrawn(refresh, server, home, tmp_path):
    own = tmp_path / "own.pdf"
    own.write_bytes(report().body)
    [load] = pvcost.load(own, home=home).loads
    pvcost_command("withdraw", load.load_id, "--home", home)
    server.answers |= {"query": [page(entry("2020年年度报告", 1))], "1.PDF": [report()]}
    assert f"it is load {load.load_id}, withdrawn" in refresh().stderr
    refresh()
    assert (loaded(home), files_asked(server)) == ([], [])


def test_no_file_comes_from_another_server(refresh, server):
    with web_server() as other:
        addresses = [f"{other.url}/1.PDF", f"{other.url.removeprefix('http:')}/2.PDF", "../3 ?.PDF"]
        listed = [
            entry(f"{year}年年度报告", 0, adjunctUrl=address)
            for year, address in enumerate(addresses, 2017)
        ]
        moved = Answer(status=302, headers={"Location": f"{other.url}/4.PDF"})
        server.answers |= {"query": [page(*listed, entry("2020年年报", 4))], "4.PDF": [moved]}
        result = refresh()
        assert (other.requests, files_asked(server)) == ([], ["4.PDF"])
    assert result.stderr.count("is no PDF under sources.cninfo_files_url") == 3
    assert "601012_2019FY_3.pdf: " in result.stderr
    assert "601012_2020FY_4.pdf: the server answered 302" in result.stderr


def test_a_failing_list_stops_no_other_firm_or_source(refresh, server, home):
    server.answers |= {STOCKS: [stocks(JA, LONGI)], "query": [Answer(status=403), NOTHING]}
    assert refresh().exit_code == 1
    outcomes = query(home, "select outcome from mart.freshness order by 1")
    assert outcomes == [{"outcome": "failed"}, {"outcome": "unchanged"}]

    euros = Answer(b"observation_date,EXUSEU\n2020-01-01,1.11\n2020-02-01,1.09\n")
    server.answers |= {STOCKS: [Answer(status=403)], "EXUSEU": [euros]}
    result = refresh("cninfo", "fred", fred_series=["EXUSEU"])
    assert "the list of stock codes could not be had" in result.stderr
    assert [request.key for request in server.requests] == ["EXUSEU", STOCKS]
    assert loaded(home) == ["EXUSEU.csv"]


def test_the_look_back_is_bounded_at_first_and_then_leaves_no_gap(refresh, server, home):
    def days_listed():
        refresh(cninfo_look_back_days=30)
        since = date.fromisoformat(forms(server)[0]["seDate"].partition("~")[0])
        return (utc_today() - since) / timedelta(days=1)

    server.answers["query"] = [NOTHING, Answer(status=403), NOTHING]
    assert days_listed() == pytest.approx(30, abs=1)
    with duckdb.connect(home / "warehouse.duckdb") as connection:
        connection.execute("update meta.fetches set fetched_at = fetched_at - interval 100 days")
    assert [days_listed() for _ in range(3)] == pytest.approx([130, 130, 30], abs=1)


def test_a_listed_pdf_goes_through_the_real_reader(refresh, server, home, tmp_path):
    write_report(tmp_path / "report.pdf", Report(stock_code=LONGI, year=2025, months=6))
    server.answers["query"] = [page(entry("2025年半年度报告", 1, "2025-08-30"))]
    server.answers["1.PDF"] = [Answer((tmp_path / "report.pdf").read_bytes())]
    assert refresh().exit_code == 0
    revenue = (
        "from mart.firm_figures where firm = 'LONGI' and period = '2025H1' and item = 'revenue'"
    )
    assert [row["value"] for row in query(home, revenue)] == [9e9]
