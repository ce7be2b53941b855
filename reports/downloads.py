"""A chart's values as a link that holds the file, so that the page needs no other."""

import base64
import io
from dataclasses import astuple, fields

from reports.charts.svg import Chart, Value
from warehouse.files.csv_text import write_csv


def csv_address(chart: Chart) -> str:
    text = io.StringIO()
    write_csv(text, [field.name for field in fields(Value)], map(astuple, chart.values))
    return (
        f"data:text/csv;charset=utf-8;base64,{base64.b64encode(text.getvalue().encode()).decode()}"
    )
