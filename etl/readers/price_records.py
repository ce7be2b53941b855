"""Files with a price for each of many sales, such as Tracking the Sun, streamed by DuckDB."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from statistics import median_low

import duckdb

from etl.context import ReadContext
from etl.errors import Ask, CellError, InputError
from etl.files import limits
from etl.files.opening import PARQUET
from etl.files.sheet import Line, Sheet
from etl.files.text import decode, split_text
from etl.files.typed import read_parquet
from etl.options import DecimalMark
from etl.parsing.cells import MISSING, slug
from etl.parsing.headings import split_heading
from etl.parsing.numbers import infer_decimal_mark, parse_number
from etl.parsing.periods import infer_date_order, parse_moment, start_of
from etl.parsing.table import Table
from etl.parsing.units import convert_unit
from etl.readers.publishers.citing import Citation
from etl.tidy.batch import Batch, Record
from etl.tidy.checking import USER_SOURCE
from warehouse.queries import Connection, fetch_value, insert_records, quote_path, quote_text

_HEAD_BYTES = 1 << 18
_SAMPLE = 200
_SMALL_BYTES = 5_000_000
_NO_VALUE = {*MISSING, "-1", "-1.0", "-9999", "nan", "NaN", "NaT"}
# Both cases are listed, since folding the case of millions of cells takes longer than reading them.
_MISSING = f"({', '.join(map(quote_text, sorted(_NO_VALUE | {*map(str.upper, _NO_VALUE)})))})"
# Its headings change with each edition.
_TRACKING_THE_SUN = {
    "day": r"installationdate|ptodate.*",
    "price": r"totalinstalled(price|cost)",
    "size_kw": r"(pv)?systemsize(in)?(dc.*)?",
    "area": r"state",
}
# LBNL leaves these systems out of its own price sample. Each has its heading, and its test.
_NOT_PRICED = {
    "with a battery": [
        (r"technologytype", "{} ilike '%storage%'"),
        (r"battery(ratedcapacitykwh|system)", "try_cast({} as double) > 0"),
    ],
    "owned by a third party": [(r"(x3rd|third)partyowned.*", "try_cast({} as double) = 1")],
    "self-installed": [(r"selfinstall.*", "try_cast({} as double) = 1")],
    "with an appraised price": [(r"appraisedvalueflag", "lower({}) in ('1', 'true')")],
}
_OWN = {"day": r"date|day|period|year", "price": r".*(price|cost).*|value", "area": r"area|state"}
_ASKS = (
    Ask("series", "module_price", "SERIES", "such as module_price"),
    Ask("region", "World", "REGION", "such as China"),
    Ask("unit", "USD/W", "UNIT", "such as USD/W"),
)
_CITATION = Citation(
    "lbnl_tts",
    "Lawrence Berkeley National Laboratory",
    "Tracking the Sun, public data file",
    "https://emp.lbl.gov/tracking-the-sun",
)


@dataclass(frozen=True)
class RecordFile:
    path: Path
    table: Table
    """All of a small file; the start of a large one."""
    columns: dict[str, int]
    is_whole: bool

    @property
    def publisher(self) -> str | None:
        return "Tracking the Sun" if "size_kw" in self.columns else None

    def citation(self, context: ReadContext) -> Batch | None:
        return _CITATION.if_new(context) if self.publisher else None

    def require_readable(self, context: ReadContext) -> None:
        """Refuse records whose meaning or decimal mark is open, while advice can still be tried."""
        self._meaning(context)
        self._decimal_mark(context)

    def typical(self, context: ReadContext) -> Record | None:
        """Give the median of the first records as a market figure, for the guards to judge."""
        if self.publisher:
            return None
        series, region, source, _ = self._meaning(context)
        mark, lines = self._decimal_mark(context), self.table.body[:_SAMPLE]
        order = context.options.date_order or infer_date_order(
            line.cell(self.columns["day"]) for line in lines
        )
        sales = []
        for line in lines:
            with suppress(CellError):
                moment = parse_moment(line.cell(self.columns["day"]), order)
                price = parse_number(line.cell(self.columns["price"]), mark).value
                sales += [(price, str(moment)[:4], line.number)] if price > 0 else []
        if not sales:
            return None
        price, year, number = median_low(sales)
        figure = {"series": series, "region": region, "period": year, "source_id": source}
        units = {"unit": "", "standard_unit": "USD/W", "unit_factor": self._factor(context)}
        return {"line": number, "value": price, **figure, **units}

    def store(self, connection: Connection, load_id: int, context: ReadContext) -> int:
        """Append the records that have a date and a price, and return how many they are."""
        series, region, source, usd_per_w = self._meaning(context)
        priced = f"""
            select coalesce(area, '') as area, day, {usd_per_w} as usd_per_w, size_kw, why_not
            -- The offset keeps the filter from parsing each number a second time.
            from ({self._parsed(connection, context)} offset 0)
            where trim(day) not in {_MISSING} and price > 0
                and usd_per_w > 0 and isfinite(usd_per_w)
        """
        try:
            if self._exclusions():
                priced = self._counted(connection, priced, context)
            stored = fetch_value(
                connection,
                f"""
                insert into raw.price_records
                select {load_id}, {", ".join(map(quote_text, (series, region, source)))},
                    area, day, usd_per_w, size_kw
                from ({priced}) where why_not is null
                """,
            )
        except duckdb.Error as error:
            raise self._refusal(error) from None
        if not stored:
            raise self.table.refusal(None, "No record has both a date and a price.")
        self._store_dates(connection, load_id, context)
        context.note("Records without a date, a size or a price above zero are left out.")
        return int(stored)

    def _exclusions(self) -> list[tuple[str, int, str]]:
        """Why a system is left out, the column that tells, and its test."""
        return [
            (why, at, test)
            for why, signs in (_NOT_PRICED.items() if self.publisher else ())
            for pattern, test in signs
            for at, heading in enumerate(_plain_headings(self.table.header))
            if re.fullmatch(pattern, heading)
        ]

    def _counted(self, connection: Connection, priced: str, context: ReadContext) -> str:
        connection.execute(f"create or replace temp table priced_records as {priced}")
        counts = connection.execute(
            "select count(*), why_not from priced_records where why_not is not null group by all "
            "order by 2"
        )
        names = [f"{count:,} {why}" for count, why in counts.fetchall()]
        context.leave_out("as in LBNL's own price sample", names)
        return "from priced_records"

    def _meaning(self, context: ReadContext) -> tuple[str, str, str, str]:
        options = context.options
        if self.publisher:
            source = options.source or _CITATION.source_id
            return "system_price", "United States", source, "price / (1000 * size_kw)"
        factor, source = self._factor(context), options.source or USER_SOURCE
        region = context.region(str(options.region))
        return slug(str(options.series)), region, source, f"price * {factor}"

    def _factor(self, context: ReadContext) -> float:
        """Give what turns a price of the user's own into dollars per watt."""
        options = context.options
        unit = split_heading(self.table.header.cells[self.columns["price"]])[1] or options.unit
        if not (options.series and options.region and unit):
            problem = "Price records need --series, --region and --unit."
            given = {"series": options.series, "region": options.region, "unit": unit}
            raise self.table.refusal(
                None, problem, *(ask for ask in _ASKS if not given[ask.option])
            )
        with self.table.at(self.table.header):
            conversion = convert_unit(unit, "USD/W", "price records")
            if conversion.standard_unit != "USD/W" or options.price_year:
                raise CellError("Price records must be in nominal US dollars.")
        return conversion.factor

    def _decimal_mark(self, context: ReadContext) -> DecimalMark | None:
        numbers = [self.columns[name] for name in ("price", "size_kw") if name in self.columns]
        cells = [line.cell(column) for line in self.table.body for column in numbers]
        mark = context.options.decimal or infer_decimal_mark(
            cells, point_is_usual=self.table.sheet.point_is_usual
        )
        if mark is None and any(re.search("[.,]", cell) for cell in cells):
            asks = (
                Ask("decimal", each, hint=f"the decimal mark is a {each}")
                for each in ("point", "comma")
            )
            raise self.table.refusal(None, "Its numbers can be read two ways.", *asks)
        return mark

    def _parsed(self, connection: Connection, context: ReadContext) -> str:
        mark = self._decimal_mark(context)
        point, group = (",", ".") if mark == "comma" else (".", ",")

        def column(name: str) -> str:
            return f"c{self.columns[name]}" if name in self.columns else "null::varchar"

        def number(text: str) -> str:
            plain = f"replace(regexp_replace({text}, '[$ {group}]', '', 'g'), '{point}', '.')"
            grouped = rf"\s*\$?-?(\d+|\d{{1,3}}([{group} ]\d{{3}})+)([{point}]\d*)?\s*"
            return f"""coalesce(
                {f"try_cast({text} as double)," if point == "." else ""}
                case
                    when {text} is null or lower(trim({text})) in {_MISSING} then null
                    when regexp_full_match({text}, '{grouped}') then {plain}::double
                    else error('Not a number: ' || {text})
                end
            )"""

        cases = [
            f"when {test.format(f'c{at}')} then '{why}'" for why, at, test in self._exclusions()
        ]
        return f"""
            select {column("day")} as day, {column("area")} as area,
                {f"case {' '.join(cases)} end" if cases else "null"} as why_not,
                {number(column("price"))} as price, {number(column("size_kw"))} as size_kw
            from {self._source(connection)}
        """

    def _source(self, connection: Connection) -> str:
        names = [f"c{at}" for at in range(len(self.table.header.cells))]
        if self.is_whole:
            used = [*self.columns.values(), *(at for _, at, _ in self._exclusions())]
            connection.execute(
                f"create or replace temp table cells ({', '.join(f'c{at} varchar' for at in used)})"
            )
            rows = [{f"c{at}": line.cell(at) for at in used} for line in self.table.body]
            insert_records(connection, "cells", rows)
            return "cells"
        if not (separator := self.table.sheet.separator):
            parquet = f"read_parquet({quote_path(self.path)}, hive_partitioning = false)"
            return f"(select columns(*)::varchar from {parquet}) as cells ({', '.join(names)})"
        return f"""read_csv(
            {quote_path(self.path)}, auto_detect = false, header = false, compression = 'none',
            skip = {self.table.header.number}, delim = {quote_text(separator)}, quote = '"',
            escape = '"', columns = {dict.fromkeys(names, "varchar")}, hive_partitioning = false
        )"""

    def _store_dates(self, connection: Connection, load_id: int, context: ReadContext) -> None:
        """A file has few distinct dates, so they get the same parser as any other table's."""
        query = f"""
            select distinct date_as_given from raw.price_records
            anti join raw.record_dates using (load_id, date_as_given)
            where load_id = {load_id}
        """
        texts = [text for (text,) in connection.execute(query).fetchall()]
        order, days = context.options.date_order or infer_date_order(texts), []
        for text in texts:
            try:
                moment = parse_moment(text.strip(), order)
            except CellError as error:
                raise self.table.refusal(self._line_with(text), str(error)) from None
            days.append(
                {
                    "date_as_given": text,
                    "day": moment if isinstance(moment, date) else start_of(moment),
                }
            )
        insert_records(connection, "raw.record_dates", days, load_id=load_id)

    def _refusal(self, error: duckdb.Error) -> InputError:
        if found := re.search(r"Not a number: (.*)", str(error)):
            problem = f"{found[1]!r} is not a number. Write digits, or leave the cell empty."
            return self.table.refusal(self._line_with(found[1]), problem)
        if not isinstance(error, duckdb.InvalidInputException | duckdb.ConversionException):
            raise error
        line = re.search(r"Line: (\d+)", str(error))
        problem = (
            "The line is not UTF-8, or has other cells than the header. Mend it, or save it again."
        )
        return InputError(self.path.name, int(line[1]) if line else None, problem)

    def _line_with(self, text: str) -> Line | None:
        if self.is_whole or not self.table.sheet.separator:
            return next((line for line in self.table.body if text in line.cells), None)
        cell = re.compile(rf'(^|[,;\t|"]){re.escape(text)}([,;\t|"]|$)')
        with self.path.open(encoding="utf-8", errors="replace") as lines:
            return next(
                (Line(at, ()) for at, line in enumerate(lines, 1) if cell.search(line)), None
            )


def find_records(path: Path, context: ReadContext) -> RecordFile | None:
    size = path.stat().st_size
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    is_workbook = head.startswith((b"PK", b"\xd0\xcf"))
    if head.startswith(PARQUET):
        sheets, is_whole = [read_parquet(path, most_rows=1000)], False
    elif is_workbook or (size < _SMALL_BYTES and holds_records(head, context)):
        sheets, is_whole = context.open(path).sheets, True
    else:
        sheets, is_whole = _start_of_text(path.name, head), False
    for sheet in sheets:
        if table := Table.find(sheet, lambda line: bool(_columns(line, context))):
            limits.require_within(path.name, size, limits.RECORD_BYTES, "bytes")
            return RecordFile(path, table, _columns(table.header, context), is_whole)
    if context.options.records:
        raise InputError(path.name, None, "Price records need a date column and one price column.")
    return None


def holds_records(head: bytes, context: ReadContext) -> bool:
    lines = (line for sheet in _start_of_text("", head[:_HEAD_BYTES]) for line in sheet.lines[:50])
    return head.startswith(PARQUET) or any(_columns(line, context) for line in lines)


def _start_of_text(name: str, head: bytes) -> list[Sheet]:
    try:
        text = decode(name, head, None, [], is_cut_short=True)
        return [split_text(name, text.rpartition("\n")[0] or text, is_cut_short=True)]
    except InputError:
        return []  # Reading it whole will say what is wrong.


def _plain_headings(header: Line) -> list[str]:
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in header.cells]


def _columns(header: Line, context: ReadContext) -> dict[str, int]:
    plain = _plain_headings(header)
    for patterns in [_TRACKING_THE_SUN, *[_OWN] * context.options.records]:
        found = {
            name: [at for at, heading in enumerate(plain) if re.fullmatch(pattern, heading)]
            for name, pattern in patterns.items()
        }
        if len(found["price"]) == 1 and all(found[name] for name in patterns if name != "area"):
            return {name: places[0] for name, places in found.items() if places}
    return {}
