"""Settings for files that come again and again, and need the same options each time."""

from fnmatch import fnmatchcase
from typing import Annotated, Any, Literal

from pydantic import Field

from warehouse.settings.section import Section, Year


class FileOptions(Section):
    series: str | None = None
    region: str | None = None
    firm: str | None = None
    unit: str | None = None
    price_year: Year | None = None
    source: str | None = None
    decimal: Literal["point", "comma"] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    grain: Literal["year", "half", "quarter", "month"] | None = None
    encoding: str | None = None
    records: bool | None = None
    year_end: Annotated[int, Field(ge=1, le=12)] | None = None
    sheets: list[str] | None = None
    columns: list[str] | None = None
    rows: list[str] | None = None
    where: list[str] | None = None
    year_to_date: bool | None = None
    product: str | None = None
    names: list[str] | None = None
    until: str | None = None
    force: bool | None = None
    purchases: bool | None = None
    terms: str | None = None
    freight: Annotated[float, Field(ge=0)] | None = None
    duty: Annotated[float, Field(ge=0)] | None = None
    vat: Annotated[float, Field(ge=0)] | None = None


class Loading(Section):
    files: dict[str, FileOptions] = Field(
        default={},
        examples=[{"spot_*.csv": FileOptions(series="module_price", region="India", unit="USD/W")}],
    )
    """The options of `pvcost load`, by a pattern of file names. The last match counts."""

    def options_for(self, file_name: str) -> dict[str, Any]:
        matching = [each for pattern, each in self.files.items() if matches(file_name, pattern)]
        saved = matching[-1].model_dump(exclude_none=True) if matching else {}
        return {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in saved.items()
        }


def matches(file_name: str, pattern: str) -> bool:
    return fnmatchcase(file_name.casefold(), pattern.casefold())
