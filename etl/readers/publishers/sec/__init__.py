"""The SEC's companyfacts: a firm's XBRL facts, as figures by fiscal year and quarter."""

from collections.abc import Iterator, Mapping
from typing import Any

from etl.context import ReadContext
from etl.errors import InputError
from etl.files.opening import Document
from etl.files.sheet import tidy
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Download, Publisher
from etl.readers.publishers.sec.facts import read_facts
from etl.readers.publishers.sec.fiscal import fiscal_figures
from etl.tidy.batch import FIRM_FIGURES, FIRMS, Batch, Record
from warehouse.settings.sources import Sources


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    content = document.json
    if not isinstance(content, dict) or not {"cik", "facts"} <= content.keys():
        return
    try:
        cik, name = str(int(content["cik"])), tidy(str(content.get("entityName") or ""))
        figures = list(fiscal_figures(read_facts(content["facts"]), context))
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        problem = f"These company facts are not in the SEC's form ({error!r}). Download them again."
        raise InputError(document.name, None, problem) from None
    if not figures:
        raise InputError(document.name, None, "It has no yearly revenue, costs or inventory.")

    firm = context.firm(context.options.firm or context.firms_by_cik.get(cik) or name or cik)
    citation = Citation(
        f"sec_{cik}",
        "SEC EDGAR",
        f"XBRL company facts of {name or cik}",
        f"https://data.sec.gov/api/xbrl/companyfacts/CIK{cik:0>10}.json",
        note="The latest filed value of each figure.",
    )
    source = context.options.source or citation.source_id
    yield Batch(FIRM_FIGURES, [_record(firm, source, figure) for figure in figures])
    yield from filter(None, [citation.if_new(context)])
    if context.firms_by_cik.get(cik) != firm:
        context.note(
            f"Stored as the firm {firm!r}; --firm gives another code. Its ESP needs shipments too."
        )
        yield Batch(FIRMS, [{"line": 0, "firm": firm, "name": name or None, "cik": cik}])


def _record(firm: str, source: str, figure: Mapping[str, Any]) -> Record:
    stated = {"standard_unit": figure["unit"], "unit_factor": 1.0}
    return {"line": 0, "firm": firm, "source_id": source, **figure, **stated}


def _downloads(sources: Sources, firms: Mapping[str, str]) -> Iterator[Download]:
    for cik in firms.values():
        name = f"CIK{cik:0>10}.json"
        # No staleness: a firm that has left the exchange never files again.
        yield Download(name, f"{sources.sec_url}/{name}", None, needs_contact=True)


PUBLISHER = Publisher("SEC companyfacts", _read, "sec", _downloads)
