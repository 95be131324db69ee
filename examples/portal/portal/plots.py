"""Readings as the points of an SVG line."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from .models import Reading

WIDTH, HEIGHT = 400, 100


@dataclass
class Plot:
    device: str
    metric: str
    first: Reading
    last: Reading
    low: float
    high: float
    points: str


def plot(series: list[Reading]) -> Plot:
    first, last = series[0], series[-1]
    low, high = min(one.value for one in series), max(one.value for one in series)
    seconds = (last.time - first.time).total_seconds() or 1
    points = " ".join(f"{WIDTH * (one.time - first.time).total_seconds() / seconds:.1f},"
                      f"{HEIGHT * (high - one.value) / (high - low) if high > low else HEIGHT / 2:.1f}"
                      for one in series)
    return Plot(first.device, first.metric, first, last, low, high, points)


def plots(readings: Iterable[Reading]) -> list[Plot]:
    """One for each device and metric. The readings come oldest first."""
    series = defaultdict(list)
    for reading in readings:
        series[reading.device, reading.metric].append(reading)
    return [plot(series[key]) for key in sorted(series)]
