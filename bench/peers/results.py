"""What a run found, and its Markdown tables."""
from dataclasses import dataclass, field

from report import number

AMBIT = "Ambit"
DEVICES = {"10k": "10,000", "100k": "100,000", "1m": "1,000,000"}
# A figure, or the reason why there is none.
Cell = float | str


def duration(nanoseconds: float) -> str:
    for unit, size in ("s", 1e9), ("ms", 1e6), ("µs", 1e3):
        if nanoseconds >= size:
            return f"{number(nanoseconds / size)} {unit}"
    return f"{number(nanoseconds)} ns"


@dataclass(frozen=True)
class Results:
    """Nanoseconds, by engine and then by the name of the workload."""

    title: str
    cells: dict[str, dict[str, Cell]] = field(default_factory=dict)

    def add(self, engine: str, size: str, cell: Cell) -> None:
        self.cells.setdefault(engine, {})[size] = cell

    def _against_ambit(self, engine: str, size: str) -> str:
        cell, ambit = self.cells[engine][size], self.cells[AMBIT][size]
        if isinstance(cell, str):
            return cell
        if engine == AMBIT or isinstance(ambit, str):
            return duration(cell)
        return f"{duration(cell)} ({number(cell / ambit)}×)"

    def markdown(self) -> str:
        sizes = list(self.cells[AMBIT])
        rows = [[self.title, *(f"{DEVICES[size]} devices" for size in sizes)], ["---"] * (len(sizes) + 1)]
        rows += [[engine, *(self._against_ambit(engine, size) for size in sizes)] for engine in self.cells]
        return "\n".join("| " + " | ".join(row) + " |" for row in rows)
