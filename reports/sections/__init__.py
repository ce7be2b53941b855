"""One section a file: query the warehouse, draw the charts, and word the finding."""

from collections.abc import Callable

from reports.sections import (
    caveats,
    cost_learning,
    experience,
    firms,
    forecast,
    price_fall,
    price_models,
    sensitivity,
    sources,
    sustainable_price,
    track_record,
)
from reports.sections.section import Section
from warehouse.queries import Connection

SECTIONS: tuple[Callable[[Connection], Section], ...] = (
    sustainable_price.section,
    firms.section,
    price_fall.section,
    sensitivity.section,
    cost_learning.section,
    experience.section,
    forecast.section,
    track_record.section,
    caveats.section,
    price_models.section,
    sources.section,
)
