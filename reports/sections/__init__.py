"""One section a file: query the warehouse, draw the charts, and word the finding."""

from collections.abc import Callable

from reports.sections import caveats, experience, firms, forecast, sources, sustainable_price
from reports.sections.section import Section
from warehouse.queries import Connection

SECTIONS: tuple[Callable[[Connection], Section], ...] = (
    sustainable_price.section,
    firms.section,
    experience.section,
    forecast.section,
    caveats.section,
    sources.section,
)
