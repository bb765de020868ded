"""One visitor's study: a quick look at once, and the paper's set-up on request."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.runs import cache, sweeps
from gaset.runs.job import Job
from gaset.settings import Settings
from gaset.studies.regret import experiment, words
from gaset.studies.regret.experiment import PAPER, Cell, Curve, Experiment, Results, Size
from gaset_io.embed import Progress
from gaset_ui.shared import jobs, state


class Visit:
    """The quick look stays on show until the full study has something to put in its place."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.full = Experiment(settings)
        self.quick = self.wanted = experiment.quick_look(settings)
        self.results: dict[Experiment, dict[Any, Any]] = {self.quick: {}, self.full: {}}

    def __len__(self) -> int:
        return sum(map(len, self.results.values()))

    def curves(self) -> list[Curve]:
        quick, full = (each.curves(results) for each, results in self.results.items())
        return full if len(full) == len(self.full.dimensions) else quick

    def cells(self, dimension: int) -> list[Cell]:
        quick, full = (
            [cell for cell in each.cells(results) if cell.dimension == dimension]
            for each, results in self.results.items()
        )
        return full if len(full) >= len(quick) else quick

    def ask_for_all(self) -> None:
        self.wanted = self.full

    def run(self, progress: Progress) -> None:
        wanted, tasks = self.wanted, self.wanted.tasks()
        is_full = wanted is self.full
        kind = "The paper’s set-up" if is_full else "A quick look, smaller than the paper’s"

        def watch(results: Results) -> None:
            self.results[wanted] = {**self.results[wanted], **results}
            progress(len(results) / len(tasks), f"{kind}: {len(results)} of {len(tasks)} parts")

        self.results[wanted] = sweeps.run(tasks, watch, cache.SHARED)
        tasks = self.full.tasks()  # which may have been run before a reload
        if not self.results[self.full] and cache.SHARED.find(next(iter(tasks.values()))):
            found = {name: cache.SHARED.find(task) for name, task in tasks.items()}
            self.results[self.full] = {name: each for name, each in found.items() if each}


def current(settings: Settings, job: Job) -> Visit:
    """New settings start from the quick look. Earlier ones show what was finished for them."""
    settings = experiment.relevant(settings)
    visit: Visit = state.recent("regret").setdefault(settings, Visit(settings))
    if st.session_state.get("last study") is not visit:
        visit.wanted, st.session_state["last study"] = visit.quick, visit
    job.want((visit, visit.wanted), visit.run, jobs.SECONDS_FOR_THE_CACHE)
    return visit


def status(visit: Visit, job: Job) -> DeltaGenerator:
    done, standing = len(visit.results[visit.full]), ""
    if curves := visit.curves():
        size = Size(curves[0].first.horizons[-1], min(len(curve.epochs) for curve in curves))
        lead = "A quick look: " if size.length < PAPER.length else "Stopped after "
        standing = ("" if size == PAPER else lead) + words.standing(size)
    start = "Carry on" if done else "Run the paper’s set-up"
    is_whole = done == len(visit.full.tasks())
    return jobs.status(job, None if is_whole else start, standing, visit.ask_for_all)
