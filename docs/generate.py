"""Write the pages and the chart that come from the code: `make docs`."""

import re
import tempfile
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from markupsafe import escape

import pvcost
from docs.api_reference import reference
from reports.charts.style import FONTS, INK
from reports.edition import latest_edition
from reports.front.overview import overview
from warehouse.queries import Connection
from warehouse.schema.catalog import public_tables
from warehouse.settings import Settings
from warehouse.settings.section import Section
from warehouse.settings.template import as_toml, toml_key

FOLDER = Path(__file__).parent
_GENERATED = "<!-- Written by `make docs`. -->"


def pages(connection: Connection) -> dict[str, str]:
    return {
        name: "\n".join([_GENERATED, *lines]) + "\n"
        for name, lines in {
            "api.md": reference(),
            "data-dictionary.md": _dictionary(connection),
            "settings.md": _settings(),
        }.items()
    }


def _dictionary(connection: Connection) -> Iterator[str]:
    yield "# Data dictionary\n"
    yield "Money is nominal unless its column's name or [meaning](#columns) says that it is real."
    yield "Each `results.X` is the latest run; `results.X_by_run` has every run."
    yield "`pvcost tables NAME` describes one table, with types."
    yield "A table's [key](datasets.md#keys) is the columns that tell its rows apart."
    tables = public_tables(connection)
    for schema, of_schema in groupby(tables, lambda table: table.schema):
        yield f"\n## {schema}\n\n| Table | Holds | Key | Columns |\n| --- | --- | --- | --- |"
        for table in of_schema:
            holds = table.description.removesuffix(" The latest run only.")
            columns = ", ".join(each.name for each in table.columns)
            yield f"| `{table.name}` | {holds} | {', '.join(table.key)} | {columns} |"
    meanings: dict[str, dict[str, list[str]]] = {}
    for table in tables:
        for column in table.columns:
            meanings.setdefault(column.name, {}).setdefault(column.description, []).append(
                table.name
            )
    yield "\n## Columns\n\n| Column | Meaning |\n| --- | --- |"
    for name, uses in sorted(meanings.items()):
        usual, *others = sorted(uses, key=lambda meaning: -len(uses[meaning]))
        special = (f"In `{'`, `'.join(uses[meaning])}`: {meaning}" for meaning in others)
        yield f"| `{name}` | {'<br>'.join([usual, *special])} |"


def _settings() -> Iterator[str]:
    yield "# Settings\n"
    yield "Settings go in `pvcost.toml` in the home folder, and all are optional. `pvcost init`"
    yield "writes the file with each one commented out. A mistake is refused by name."
    for name, field in Settings.model_fields.items():
        yield f"\n## {name}\n\n{field.description}\n"
        yield "| Setting | Default | Meaning |\n| --- | --- | --- |"
        yield from _rows(field.default)


def _rows(section: Section) -> Iterator[str]:
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if not isinstance(value, dict):
            yield f"| `{name}` | {_shown(value)} | {field.description} |"
            continue
        entries = value or (field.examples or [{}])[0]
        shown = "<br>".join(
            f"`{name}.{toml_key(key)} = {as_toml(entry)}`" for key, entry in entries.items()
        )
        default = shown if value else f"unset; for example<br>{shown}"
        yield f"| `{name}` | {default} | {field.description} |"
        for key, inner in getattr(type(next(iter(entries.values()))), "model_fields", {}).items():
            if inner.description:
                default = "needed" if inner.is_required() else _shown(inner.default)
                yield f"| `{name}.*.{key}` | {default} | {inner.description} |"


def _shown(default: object) -> str:
    return "unset" if default is None else f"`{as_toml(default)}`"


def chart(connection: Connection) -> str:
    """Page one's chart, under its title and over its sources, with nothing to hover over."""
    with latest_edition(connection) as edition:
        front = overview(edition)
    assert front
    svg = re.sub(r'<g class="tips">.*?</g>', "", str(front.chart.svg), flags=re.S)
    width, height = map(float, re.findall(r'viewBox="0 0 (\S+) (\S+)"', svg)[0])
    sources = f"Sources: {'; '.join(front.publishers)}."
    return f"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height + 44}"
 width="820" font-family="{FONTS}" stroke-linejoin="round">
<rect width="100%" height="100%" fill="#fff"/>
<text x="8" y="16" font-size="10" font-weight="bold" fill="{INK}">{escape(front.title)}</text>
{svg.replace("<svg", f'<svg y="24" width="{width}" height="{height}"', 1)}
<text x="8" y="{height + 36}" font-size="7.5" fill="{INK}">{escape(sources)}</text>
</svg>
"""


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        pvcost.run(home)
        with pvcost.connect(home) as warehouse:
            for file_name, text in (pages(warehouse) | {"outlook.svg": chart(warehouse)}).items():
                (FOLDER / file_name).write_text(text, encoding="utf-8")
