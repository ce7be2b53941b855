"""Each PDF that is no full periodic report is refused, with its own reason."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait

import pypdfium2
import pytest
from reportlab.platypus import PageBreak

from etl.errors import InputError
from etl.files import limits
from etl.readers.filings.reading import read_filing
from tests.support.simulated_reports import Report, write_blocks, write_report
from warehouse.files.pdfium import open_pdf

COVER = ["公司代码：600999", "模拟集团股份有限公司", "2026年年度报告", PageBreak()]
TEXTS = {
    "Form 20-F": ["SECURITIES AND EXCHANGE COMMISSION", "FORM 20-F", "ANNUAL REPORT"],
    "in English": ["Simulated Solar Co., Ltd.", "2026 Annual Report", "Stock code: 600999"],
    "not a periodic report": ["Learning curves, simulated", "Abstract. We read one annual report."],
    "an announcement": [*COVER[:2], "关于", "2026年年度报告", "的更正公告"],
    "bank, insurer or broker": [*COVER, "合并利润表", "一、营业总收入", "二、营业总支出"],
    "Load the full report": [*COVER, "本报告没有财务报表。"],
    "no Shanghai or Shenzhen A-share code": ["股份代号：00999", *COVER[1:]],
}


def refusal(path):
    with pytest.raises(InputError) as refused:
        read_filing(path)
    assert str(refused.value).startswith(f"{path.name}: ")
    return str(refused.value)


@pytest.mark.parametrize("reason", TEXTS)
def test_another_kind_of_document(tmp_path, reason):
    assert reason in refusal(write_blocks(tmp_path / "a.pdf", TEXTS[reason]))


@pytest.mark.parametrize(
    ("report", "reason"),
    [
        (Report(title="2026年年度报告摘要"), "summary (摘要)"),
        (Report(title="2026年度社会责任报告"), "not a periodic report"),
        (Report(name="模拟银行股份有限公司"), "bank"),
        (Report(name="模拟保险（集团）股份有限公司"), "insurer"),
        (Report(password="simulated"), "password"),
    ],
)
def test_a_report_that_is_not_for_pvcost(tmp_path, report, reason):
    assert reason in refusal(write_report(tmp_path / "a.pdf", report))


def test_a_scan(tmp_path):
    with pypdfium2.PdfDocument(write_report(tmp_path / "a.pdf", Report())) as pdf:
        pdf[0].render().to_pil().convert("1").save(tmp_path / "scan.pdf")
    assert "no OCR" in refusal(tmp_path / "scan.pdf")


@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: whole[: len(whole) // 2],
        lambda whole: whole[:-30],
        lambda whole: b"",
        lambda whole: whole[:20] + whole[-20:],
    ],
)
def test_a_cut_off_or_damaged_file(tmp_path, damage):
    path = write_report(tmp_path / "a.pdf", Report())
    path.write_bytes(damage(path.read_bytes()))
    assert "cut off or damaged" in refusal(path)


@pytest.mark.parametrize(("limit", "what"), [("PDF_BYTES", "bytes"), ("PDF_PAGES", "pages")])
def test_a_file_past_a_limit_is_refused_before_a_page_is_read(tmp_path, monkeypatch, limit, what):
    monkeypatch.setattr(limits, limit, 3)
    said = []
    with pytest.raises(InputError, match=f"limit of 3 {what}"):
        read_filing(write_report(tmp_path / "a.pdf", Report()), said.append)
    assert said == []


def test_the_result_types_need_no_pdf_library():
    code = "import sys, etl.readers.filings.filing\n"
    code += "print({'pypdfium2', 'pdfplumber'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_layout_that_trips_the_reader_is_refused_and_stops_no_run(tmp_path, monkeypatch):
    monkeypatch.setattr("etl.readers.filings.reading.read_key_figures", lambda *_: [][0])
    assert "pvcost enter" in refusal(write_report(tmp_path / "a.pdf", Report()))


def test_a_second_thread_waits_for_pdfium(tmp_path):
    path = write_report(tmp_path / "a.pdf", Report())

    def count_pages():
        with open_pdf(path) as pdf:
            return len(pdf)

    with ThreadPoolExecutor(1) as pool:
        with open_pdf(path) as pdf:
            pages, second = len(pdf), pool.submit(count_pages)
            assert not wait([second], timeout=0.2).done
        assert second.result() == pages
