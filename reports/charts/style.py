"""The one style of every chart, and the way from a figure to inline SVG."""

import functools
import io
import re
import warnings
from collections.abc import Callable, Sequence
from typing import ParamSpec

import matplotlib
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from warehouse.queries import Row

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, SKY, ORANGE, RED, GREEN, PURPLE = (
    "#0072b2",
    "#56b4e9",
    "#e69f00",
    "#d55e00",
    "#009e73",
    "#cc79a7",
)
INK, GREY, PALE = "#1c2430", "#5f6b7a", "#e3e7ec"
BENCHMARK_COLOURS = {"World": BLUE, "China": RED}
YEARS_IN = {"year": 1.0, "quarter": 0.25}
WIDTH_INCHES = 7.0

_STYLE = {
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.labelcolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.left": False,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.titley": 1.0,  # Fixed, which spares matplotlib a slow search for a free place.
    "font.size": 8.5,
    "grid.color": PALE,
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "lines.linewidth": 1.6,
    "lines.markersize": 3.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "pvcost",
    "text.color": INK,
    "text.parse_math": False,  # A firm's name is text, dollar signs and all.
    "xtick.color": GREY,
    "ytick.color": GREY,
    "ytick.major.size": 0,
}
_FONTS = "'Helvetica Neue', Arial, 'Liberation Sans', sans-serif"
P = ParamSpec("P")


def chart(draw: Callable[P, Figure]) -> Callable[P, Markup]:
    """Draw in the house style, and return SVG whose text is still text."""

    @functools.wraps(draw)
    def as_svg(*args: P.args, **kwargs: P.kwargs) -> Markup:
        buffer = io.StringIO()
        with matplotlib.rc_context(), warnings.catch_warnings():
            matplotlib.rcdefaults()
            matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type]
            # The reader's own fonts draw the text, so a glyph that matplotlib lacks is no loss.
            warnings.filterwarnings("ignore", "Glyph .* missing")
            blank = dict.fromkeys(["Creator", "Date", "Format", "Type"])
            draw(*args, **kwargs).savefig(buffer, format="svg", metadata=blank)
        return Markup(_inline(buffer.getvalue()))

    return as_svg


def _inline(document: str) -> str:
    svg = document[document.index("<svg") :]
    svg = re.sub(r' (width|height)="[\d.]+pt"', "", svg, count=2)
    svg = re.sub(r'<g id="[^"]*"', "<g", svg)
    # matplotlib's rule for `*` would reach the whole page; report.css has it for charts alone.
    svg = re.sub(r"<style.*?</style>", "", svg, count=1, flags=re.S)
    return re.sub(r"font-family: 'DejaVu Sans'[^;\"]*", f"font-family: {_FONTS}", svg)


def new_figure(
    height: float, *, right: float = 0.1, top: float = 0.25, bottom: float = 0.3
) -> Figure:
    """Margins are in inches and fixed: automatic layout would draw everything twice."""
    figure = Figure(figsize=(WIDTH_INCHES, height))
    figure.subplots_adjust(
        left=0.62 / WIDTH_INCHES,
        right=1 - right / WIDTH_INCHES,
        top=1 - top / height,
        bottom=bottom / height,
    )
    return figure


def plain_log_ticks(axis: Axis) -> None:
    """Label a log axis 0.1, 1, 10. Call it once the limits are set."""
    low, high = axis.get_view_interval()
    decades = np.log10(high / low)
    if decades < 0.7:
        axis.set_major_locator(MaxNLocator(4))
    else:
        steps = (1,) if decades > 3.5 else (1, 3) if decades > 2.2 else (1, 2, 5)
        axis.set_major_locator(LogLocator(subs=steps, numticks=20))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def year_ticks(axes: Axes, most: int = 9) -> None:
    axes.xaxis.set_major_locator(
        MaxNLocator(most, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    )
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0f}"))


def when(row: Row) -> float:
    """A period's place on a time axis: a year at its number, its quarters around that."""
    offset = 0 if row.grain == "year" else (row.start_date.month - 5.5) / 12
    return float(row.start_date.year + offset)


def broken_at_gaps(
    times: Sequence[float], values: Sequence[float], step: float = 1
) -> tuple[np.ndarray, np.ndarray]:
    """The same points with a hole wherever a period is missing, so that no line bridges it."""
    gaps = np.flatnonzero(np.diff(times) > 1.5 * step) + 1
    return np.insert(np.array(times, float), gaps, np.nan), np.insert(
        np.array(values, float), gaps, np.nan
    )


def price_label(base_year: int, *, log: bool = False) -> str:
    return f"{base_year} USD per watt" + (", log scale" if log else "")


def legend_above(axes: Axes, columns: int) -> None:
    axes.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        borderpad=0,
        handlelength=1.4,
        columnspacing=1.2,
    )
