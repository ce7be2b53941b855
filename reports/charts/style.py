"""The one style of every chart."""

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
# The two light colours, darkened for text.
READABLE = {SKY: "#2d83b5", ORANGE: "#a87400"}
BENCHMARK_COLOURS = {"World": BLUE, "China": RED}

RC_PARAMS = {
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
FONTS = "'Source Sans 3', 'Source Sans Pro', Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif"
