"""Draws times as bars on one logarithmic scale, in SVG."""
import math
from collections.abc import Iterator, Sequence
from html import escape

from peers.results import AMBIT, DEVICES, Results, duration

WIDTH, MARGIN, PLOT_LEFT, PLOT_RIGHT = 820, 20, 180, 740
BAR, BAR_PITCH, ENGINE_GAP = 12, 15, 12
# The chart brings its own background, so a page of any colour can hold it.
PAPER, INK, FAINT_INK, GRID = "#ffffff", "#1f2328", "#59636e", "#dfe3e8"
AMBIT_SHADES = dict(zip(DEVICES, ("#9cc3f5", "#4a90e2", "#0b4fa8")))
PEER_SHADES = dict(zip(DEVICES, ("#c6ccd3", "#8c959f", "#4d555e")))


def text(x: float, y: float, words: str, style: str = "", colour: str = INK) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" fill="{colour}" {style}>{escape(words)}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{height:.0f}" fill="{colour}"/>'


class Scale:
    """Whole powers of ten, from under the least time to over the greatest."""

    def __init__(self, times: Sequence[float]) -> None:
        self.powers = range(math.floor(math.log10(min(times) / 2)), math.ceil(math.log10(max(times))) + 1)

    def x(self, nanoseconds: float) -> float:
        share = (math.log10(nanoseconds) - self.powers[0]) / (len(self.powers) - 1)
        return PLOT_LEFT + share * (PLOT_RIGHT - PLOT_LEFT)


def legend(sizes: Sequence[str], y: float) -> Iterator[str]:
    yield text(MARGIN, y, "Log scale; shorter is faster", colour=FAINT_INK)
    for index, size in enumerate(sizes):
        x = WIDTH - 160 * (len(sizes) - index)
        yield box(x, y - 10, BAR, BAR, AMBIT_SHADES[size])
        yield box(x + BAR, y - 10, BAR, BAR, PEER_SHADES[size])
        yield text(x + 2 * BAR + 6, y, f"{DEVICES[size]} devices")


def bars_height(results: Results) -> float:
    return sum(len(cells) * BAR_PITCH + ENGINE_GAP for cells in results.cells.values())


def grid(scale: Scale, top: float, height: float) -> Iterator[str]:
    for power in scale.powers:
        x = scale.x(10**power)
        yield box(x, top, 1, height, GRID)
        yield text(x, top + height + 15, duration(10**power), 'text-anchor="middle"', FAINT_INK)


def bars(results: Results, scale: Scale, y: float) -> Iterator[str]:
    for engine, cells in results.cells.items():
        yield text(PLOT_LEFT - 10, y + len(cells) * BAR_PITCH / 2 + 3, engine, 'text-anchor="end" font-size="13"')
        for size, cell in cells.items():
            end = PLOT_LEFT if isinstance(cell, str) else scale.x(cell)
            yield box(PLOT_LEFT, y, end - PLOT_LEFT, BAR, (AMBIT_SHADES if engine == AMBIT else PEER_SHADES)[size])
            label = f"{DEVICES[size]} devices: {cell}" if isinstance(cell, str) else duration(cell)
            yield text(end + 5, y + 10, label, 'font-size="11"')
            y += BAR_PITCH
        y += ENGINE_GAP


def draw(panels: Sequence[Results]) -> str:
    """Every figure is in nanoseconds."""
    cells = [cell for panel in panels for row in panel.cells.values() for cell in row.values()]
    scale = Scale([cell for cell in cells if not isinstance(cell, str)])
    y: float = MARGIN + 10
    shapes = list(legend(list(panels[0].cells[AMBIT]), y))
    for panel in panels:
        shapes.append(text(MARGIN, y + 34, panel.title, 'font-size="14" font-weight="bold"'))
        y += 44
        shapes += [*grid(scale, y, bars_height(panel)), *bars(panel, scale, y + ENGINE_GAP / 2)]
        y += bars_height(panel) + 15
    height = y + MARGIN
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height:.0f}" '
        f'viewBox="0 0 {WIDTH} {height:.0f}" font-family="sans-serif" font-size="12" role="img">',
        "<title>The time of one check in Ambit and in its peers</title>",
        f'<rect width="100%" height="100%" rx="8" fill="{PAPER}"/>', *shapes, "</svg>\n",
    ])
