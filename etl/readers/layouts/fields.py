"""The headings under which people give each field."""

from etl.parsing.cells import slug

_HEADINGS = {
    "series": "indicator variable",
    "region": "country market entity",
    "firm": "company ticker",
    "period": "year quarter month date fiscal_year fy jahr",
    "item": "line_item",
    "value": "amount",
    "unit": "units",
    "price_year": "base_year dollar_year",
    "source_id": "source",
    **dict.fromkeys(["name", "cik", "technology", "diversified_from"], ""),
    **dict.fromkeys(["publisher", "title", "url", "quality"], ""),
    "fiscal_year_end": "year_end fye",
    "note": "notes comment comments",
}
FIELDS = {
    heading: field for field, others in _HEADINGS.items() for heading in (field, *others.split())
}


def field_of(heading: str) -> str | None:
    return FIELDS.get(slug(heading))
