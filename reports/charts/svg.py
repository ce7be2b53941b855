"""From a figure to inline SVG, with the plotted values to hover over and to download."""

import functools
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Concatenate, ParamSpec
from weakref import WeakKeyDictionary

import matplotlib
from markupsafe import Markup, escape
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports.charts import layout, style
from reports.wording import number

P = ParamSpec("P")
Point = tuple[float, float]


@dataclass(frozen=True)
class Value:
    series: str
    at: str
    value: float
    unit: str

    def __str__(self) -> str:
        shown = number(self.value, 1) if abs(self.value) >= 100 else f"{self.value:#.3g}"
        unit = re.sub(r"^(\d{4}) (.*)", r"\2 in \1 prices", self.unit)
        return f"{self.series}, {self.at}: {shown} {unit}"


@dataclass(frozen=True)
class Drawing:
    svg: Markup
    values: list[Value]


@dataclass(frozen=True)
class Recipe:
    """A function that is decorated with `chart`, and its arguments. Another process can draw it."""

    function: Any
    args: tuple[Any, ...]
    kwargs: dict[str, Any]

    def figure(self, sheet: layout.Sheet) -> Figure:
        figure: Figure = self.function.__wrapped__(sheet, *self.args, **self.kwargs)
        return figure

    def draw(self, sheet: layout.Sheet) -> Drawing:
        with house_style():
            if sheet.is_phone:
                # A hidden drawing's clipping paths do not work, so the two must not share any.
                matplotlib.rcParams["svg.hashsalt"] = "phone"
            return _as_svg(self.figure(sheet))


@dataclass(frozen=True)
class Chart:
    """A chart for a page and for a phone. Each is drawn when it is first wanted."""

    recipe: Recipe
    drawn: dict[layout.Sheet, Drawing] = field(default_factory=dict)

    @property
    def svg(self) -> Markup:
        return self._on(layout.PAGE).svg

    @property
    def values(self) -> list[Value]:
        return self._on(layout.PAGE).values

    @property
    def phone_svg(self) -> Markup:
        return self._on(layout.PHONE).svg

    def _on(self, sheet: layout.Sheet) -> Drawing:
        if sheet not in self.drawn:
            self.drawn[sheet] = self.recipe.draw(sheet)
        return self.drawn[sheet]


_marks: WeakKeyDictionary[Axes, list[tuple[Point, Value]]] = WeakKeyDictionary()


def mark(axes: Axes, place: Point, series: str, at: object, value: float, unit: str) -> None:
    """Record a value that is drawn at `place`."""
    _marks.setdefault(axes, []).append((place, Value(series, str(at), float(value), unit)))


def mark_line(axes: Axes, series: str, unit: str, points: Iterable[tuple[object, Point]]) -> None:
    """Record a line's heights, each with the name of its place."""
    for at, place in points:
        mark(axes, place, series, at, place[1], unit)


@contextmanager
def house_style() -> Iterator[None]:
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(style.RC_PARAMS)  # type: ignore[arg-type]
        # The reader's own fonts draw the text, so a glyph that matplotlib lacks is no loss.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def chart(draw: Callable[Concatenate[layout.Sheet, P], Figure]) -> Callable[P, Chart]:
    """Draw in the house style, as SVG whose text is still text: for a page, and for a phone."""

    @functools.wraps(draw)
    def as_chart(*args: P.args, **kwargs: P.kwargs) -> Chart:
        return Chart(Recipe(as_chart, args, kwargs))

    return as_chart


def _as_svg(figure: Figure) -> Drawing:
    buffer, blank = io.StringIO(), dict.fromkeys(["Creator", "Date", "Format", "Type"])
    figure.savefig(buffer, format="svg", metadata=blank)
    marks = {axes: _marks.pop(axes) for axes in figure.axes if axes in _marks}
    tips = "".join(tip for axes in marks for tip in _tips(figure, axes, marks[axes]))
    svg = _inline(buffer.getvalue()).replace("</svg>", f'<g class="tips">{tips}</g></svg>')
    return Drawing(Markup(svg), [value for each in marks.values() for _, value in each])


def _tips(figure: Figure, axes: Axes, marks: list[tuple[Point, Value]]) -> Iterator[str]:
    points = axes.transData.transform([place for place, _ in marks]) * 72 / figure.dpi
    height = figure.get_figheight() * 72
    for (x, y), (_, value) in zip(points, marks, strict=True):
        title = f"<title>{escape(value)}</title>"
        yield f'<circle cx="{x:.1f}" cy="{height - y:.1f}" r="5">{title}</circle>'


def _inline(document: str) -> str:
    svg = document[document.index("<svg") :]
    svg = re.sub(r' (width|height)="[\d.]+pt"', "", svg, count=2)
    svg = re.sub(r'<g id="[^"]*"', "<g", svg)
    # matplotlib's rule for `*` would reach the whole page; report.css has it for charts alone.
    svg = re.sub(r"<style.*?</style>", "", svg, count=1, flags=re.S)
    return re.sub(r"font-family: 'DejaVu Sans'[^;\"]*", f"font-family: {style.FONTS}", svg)
