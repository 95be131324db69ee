"""The table that a benchmark prints: each figure against its baseline and its target."""
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    baseline_name: str
    baseline: float
    at_most: float | None = None
    at_least: float | None = None

    @property
    def ratio(self) -> float:
        return self.value / self.baseline

    @property
    def holds(self) -> bool:
        return (self.at_most is None or self.ratio <= self.at_most) and (
            self.at_least is None or self.ratio >= self.at_least
        )

    def row(self) -> str:
        target = "" if self.at_most is None else f"at most {self.at_most:g}"
        target += "" if self.at_least is None else f"at least {self.at_least:g}"
        cells = [self.name, f"{number(self.value)} {self.unit}", f"{self.baseline_name}, {number(self.baseline)}",
                 number(self.ratio), target + ("" if self.holds else ": MISSED")]
        return "| " + " | ".join(cells) + " |"


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def print_table(figures: list[Figure]) -> bool:
    """Returns whether every target holds."""
    print("| Figure | Measured | Baseline | Ratio | Target |\n|---|---|---|---|---|")
    for figure in figures:
        print(figure.row())
    return all(figure.holds for figure in figures)
