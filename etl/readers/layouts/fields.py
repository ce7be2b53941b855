"""The headings under which people give each field."""

from etl.parsing.cells import slug

# Where a table has two for a region or a firm, the earlier counts.
_HEADINGS = {
    "series": "indicator variable",
    "region": "country country_name country_area region_country_area country_or_area geo "
    "geo_labels geopolitical_entity_reporting ref_area reference_area economy area region market "
    "entity location 国家 地区",
    "firm": "firm ticker company company_name symbol 股票代码 公司",
    "period": "date observation_date report_date as_of_date period_end period_ending time_period "
    "quarter month half year yr fiscal_year fy time jahr datum 报告日期 报告期 报告日 日期 年份 "
    "年度",
    "item": "line_item",
    "value": "amount obs_value",
    "unit": "units unit_of_measure 单位",
    "price_year": "base_year dollar_year currency_year money_year price_base real_year usd_year",
    "source_id": "source",
    **dict.fromkeys(["name", "cik", "technology", "diversified_from"], ""),
    **dict.fromkeys(["publisher", "title", "url", "quality"], ""),
    "fiscal_year_end": "year_end fye",
    "note": "notes comment comments remark remarks footnote footnotes 备注",
}
FIELDS = {
    heading: field for field, others in _HEADINGS.items() for heading in (*others.split(), field)
}
OF_FIGURES = (
    "series",
    "item",
    "region",
    "firm",
    "period",
    "value",
    "unit",
    "price_year",
    "source_id",
)


def field_of(heading: str) -> str | None:
    return FIELDS.get(slug(heading))


def preference(heading: str) -> int:
    return list(FIELDS).index(slug(heading)) if slug(heading) in FIELDS else -1
