"""The German consumer price index, from a GENESIS flat file in the old or the new form."""

import re
from collections.abc import Iterator

from etl.context import ReadContext
from etl.files.opening import Document
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Publisher, positions, tables_headed
from etl.tidy.batch import Batch
from etl.tidy.figure import Figure

_CITATION = Citation(
    "destatis_cpi",
    "Statistisches Bundesamt",
    "Verbraucherpreisindex (61111)",
    "https://www-genesis.destatis.de/",
)
_INDEX = "preis1"
_CONSUMER_PRICES = ("61111", "61121")
# A class of goods, such as CC13-045 for energy.
_SUB_INDEX = re.compile(r"CC\d\d-\w+")
_BASE = re.compile(r"\d{4}=100")


def _is_header(header: list[str]) -> bool:
    return {"statistik_code", "zeit"} <= set(header) or {"statistics_code", "time"} <= set(header)


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, _is_header):
        at, figures = positions(table), []
        own_column = next(
            (at[name] for name in at if re.fullmatch(rf"{_INDEX}_.*_100", name)), None
        )
        statistic = at.get("statistik_code", at.get("statistics_code"))
        overall = [
            line
            for line in table.body
            if line.cell(statistic) in _CONSUMER_PRICES
            and not any(map(_SUB_INDEX.fullmatch, line.cells))
        ]
        for line in overall:
            is_index = line.cell(
                at.get("value_variable_code")
            ).lower() == _INDEX and "100" in line.cell(at.get("value_unit"))
            # DG is all of Germany.
            if (own_column is not None or is_index) and "DG" in line.cells:
                months = [f"-{cell[5:]}" for cell in line.cells if re.fullmatch(r"MONAT\d\d", cell)]
                period = line.cell(at.get("zeit", at.get("time"))) + "".join(months)
                base = _BASE.search(table.header.cell(own_column) or line.cell(at["value_unit"]))
                value = line.cell(own_column or at["value"])
                figures.append(
                    Figure(line, "Germany", "cpi", period, value, base[0] if base else "")
                )
        if not figures:
            problem = "This is not Germany's consumer price index. Use table 61111-0001 or -0002."
            raise table.refusal(None, problem)
        yield from _CITATION.batches(table, figures, context)


PUBLISHER = Publisher("Destatis", _read)
