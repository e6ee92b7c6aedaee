"""A matplotlib figure as SVG whose text is still text, so that a verification can read a chart's figures."""

import re
import warnings
from collections.abc import Callable
from functools import wraps
from io import StringIO
from threading import Lock
from typing import Concatenate, ParamSpec

import matplotlib.style
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

P = ParamSpec("P")

# Each is a clearly different grey in print, and every bar is labelled as well.
INK, DARK, MIDDLE, LIGHT, PALE = "#1c2427", "#11484a", "#6f9496", "#c5d3d3", "#edf2f2"

_WIDTH_MM, _MM_PER_INCH = 170, 25.4
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "fluxledger",
    "font.family": "DejaVu Sans",
    "font.size": 8.5,
    "text.color": INK,
    "text.parse_math": False,
}
# matplotlib keeps its style in a global.
_ONE_AT_A_TIME = Lock()


def drawing(draw: Callable[Concatenate[Axes, P], float]) -> Callable[P, Markup]:
    """`draw` fills bare axes, as wide as the text, and gives their height in mm.

    It writes every label itself: ticks that matplotlib chose could change with its version.
    """

    @wraps(draw)
    def to_svg(*args: P.args, **kwargs: P.kwargs) -> Markup:
        with _ONE_AT_A_TIME, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
            # The page's fonts set the text, so a letter that matplotlib's own font lacks is no loss.
            warnings.filterwarnings("ignore", message="Glyph .* missing")
            figure = Figure(frameon=False)
            axes = figure.add_axes((0, 0, 1, 1))
            axes.set_axis_off()
            figure.set_size_inches(_WIDTH_MM / _MM_PER_INCH, draw(axes, *args, **kwargs) / _MM_PER_INCH)
            for artist in axes.get_children():
                artist.set_clip_on(False)
            figure.savefig(svg := StringIO(), format="svg")
        return _for_a_page(svg.getvalue())

    return to_svg


def _for_a_page(svg: str) -> Markup:
    """Inside HTML, ids would clash with another chart's, and a style would be read as the page's CSS."""
    svg = re.sub(r"(?s)<metadata>.*?</metadata>|<style.*?</style>", "", svg[svg.index("<svg") :])
    return Markup(re.sub(r"<[^>]*>", _with_attributes, svg))


def _with_attributes(tag: re.Match[str]) -> str:
    def attributes(style: re.Match[str]) -> str:
        rules = dict(rule.strip().split(": ") for rule in style[1].split(";"))
        if "font-family" in rules:
            rules["font-family"] = "ReportText, ReportFallback"
        return "".join(f' {name}="{value}"' for name, value in rules.items())

    return re.sub(r' style="([^"]+)"', attributes, re.sub(r' id="[^"]*"', "", tag[0]))
