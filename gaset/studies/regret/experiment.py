"""Which runs a regret study needs, and what they add up to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from gaset.runs import sweeps
from gaset.runs.cache import Cache
from gaset.settings import Settings
from gaset.studies.intervals import Interval, mean_interval, ratio_interval
from gaset.studies.regret import trials
from gaset.studies.regret.trials import Ending, Epoch, Trial

SETTINGS = ("cost", "alpha", "shape", "noise", "ridge", "learn", "seed")
PAPER_SLOPES = {2: 0.447, 3: 0.576, 4: 0.676}
DIMENSIONS = tuple(PAPER_SLOPES)
GRID_COSTS = (0.1, 0.3, 1.0, 3.0, 10.0)
GRID_ALPHAS = (0.0, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0)

# A run is (dimension, epoch) on a curve, and (dimension, epoch, cost) in a grid.
Tasks = dict[tuple[float, ...], partial[Any]]
Results = Mapping[tuple[float, ...], Any]


@dataclass(frozen=True)
class Size:
    """How many questions and epochs a study runs."""

    length: int
    epochs: int

    @property
    def for_grid(self) -> "Size":
        return Size(min(self.length, FULL_GRID.length), min(self.epochs, FULL_GRID.epochs))


PAPER, QUICK = Size(10_000, 10), Size(1000, 5)
FULL_GRID, QUICK_GRID = Size(2000, 3), Size(300, 1)


@dataclass(frozen=True, eq=False)
class Curve:
    """One dimension's epochs."""

    dimension: int
    epochs: Mapping[int, Epoch]

    @property
    def first(self) -> Epoch:
        return self.epochs[min(self.epochs)]

    @property
    def theory(self) -> float:
        return trials.theoretical_slope(self.dimension)

    @property
    def trapped(self) -> int:
        return sum(epoch.trapped for epoch in self.epochs.values())

    @cached_property
    def slope(self) -> Interval | None:
        return trials.fitted_slope(self.first.horizons, self._stacked("regret"))

    @cached_property
    def ratio(self) -> Interval | None:
        """ALG / OPT after the last question. None when OPT is 0, as with free answers."""
        alg, opt = self._stacked("alg")[:, -1], self._stacked("opt")[:, -1]
        return ratio_interval(alg, opt) if opt.any() else None

    def mean(self, measure: str) -> list[Interval]:
        """A field of `Epoch`, at each horizon."""
        return [mean_interval(column) for column in self._stacked(measure).T]

    def _stacked(self, measure: str) -> Any:
        return np.array([getattr(epoch, measure) for epoch in self.epochs.values()])


@dataclass(frozen=True)
class Cell:
    """Means over the epochs at one c and α."""

    dimension: int
    cost: float
    alpha: float
    length: int
    total: float
    ratio: float  # to OPT
    created: float
    trapped_epochs: int
    epochs: int

    @property
    def trapped(self) -> bool:
        return 2 * self.trapped_epochs > self.epochs


@dataclass(frozen=True)
class Experiment:
    """The runs of one regret study: its curves and its heat map."""

    settings: Settings
    size: Size = PAPER
    dimensions: tuple[int, ...] = DIMENSIONS
    grid_size: Size = FULL_GRID
    grid_dimensions: tuple[int, ...] = DIMENSIONS
    isotropic: bool = False

    def tasks(self) -> Tasks:
        """Epoch by epoch, so that every chart has something to show early."""
        tasks: Tasks = {}
        for epoch in range(max(self.size.epochs, self.grid_size.epochs)):
            for d in self.dimensions if epoch < self.size.epochs else ():
                trial = self._trial(dimension=d, length=self.size.length, epoch=epoch)
                tasks[d, epoch] = partial(trials.run_epoch, trial, sweeps.checkpoint)
            for d in self.grid_dimensions if epoch < self.grid_size.epochs else ():
                run = {"dimension": d, "length": self.grid_size.length, "epoch": epoch}
                for cost in GRID_COSTS:
                    row = self._trial(cost=cost, alpha=0.0, **run), GRID_ALPHAS, sweeps.checkpoint
                    tasks[d, epoch, cost] = partial(trials.vary_caution, *row)
        return tasks

    def curves(self, results: Results) -> list[Curve]:
        """Of the dimensions that have a result so far."""
        epochs = range(self.size.epochs)
        done = {d: {e: results[d, e] for e in epochs if (d, e) in results} for d in self.dimensions}
        return [Curve(d, its_epochs) for d, its_epochs in done.items() if its_epochs]

    def cells(self, results: Results) -> list[Cell]:
        cells = []
        for d in self.grid_dimensions:
            for cost in GRID_COSTS:
                names = [(d, epoch, cost) for epoch in range(self.grid_size.epochs)]
                rows = [results[name] for name in names if name in results]
                for alpha, *outcomes in zip(GRID_ALPHAS, *rows, strict=True) if rows else ():
                    cells.append(self._cell(d, cost, alpha, outcomes))
        return cells

    def _cell(self, dimension: int, cost: float, alpha: float, runs: list[Ending]) -> Cell:
        total, opt, created = np.mean([(r.total, r.opt, r.created) for r in runs], axis=0).tolist()
        place = dimension, cost, alpha, self.grid_size.length
        return Cell(*place, total, total / opt, created, sum(r.trapped for r in runs), len(runs))

    def _trial(self, **changes: Any) -> Trial:
        return Trial(replace(relevant(self.settings), **changes), self.isotropic)


def quick_look(settings: Settings) -> Experiment:
    return Experiment(settings, QUICK, grid_size=QUICK_GRID)


def warm(settings: Settings, cache: Cache) -> None:
    """What the page runs unasked."""
    sweeps.run(quick_look(settings).tasks(), cache=cache)


def relevant(settings: Settings) -> Settings:
    """Only what a study depends on, so that a change to anything else keeps its results."""
    return replace(settings.only(SETTINGS), source="synthetic")
