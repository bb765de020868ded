"""One visitor's sweep: what has run, and what is wanted."""

from dataclasses import dataclass, field, replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.rules import BASELINES, RULES, RuleError
from gaset.runs.cache import SHARED, Cache
from gaset.runs.job import Job
from gaset.settings import Settings
from gaset.studies.tradeoff import sweep, words
from gaset.studies.tradeoff.curves import Tradeoff
from gaset.studies.tradeoff.money import Money, PricedSweep
from gaset.style.formatting import counted
from gaset_io.dataset import Dataset
from gaset_io.embed import Progress
from gaset_io.errors import InputError
from gaset_io.source import Source
from gaset_ui.shared import jobs, notices, sources, state
from gaset_ui.tradeoff.prices import Pricing


@dataclass(eq=False)
class Visit:
    settings: Settings  # this and the next two are as the page last saw them
    upload: Dataset | None
    source: Source
    wanted: int  # epochs
    cache: Cache
    tradeoff: Tradeoff = field(default_factory=Tradeoff)
    was_asked: bool = False  # for the full sweep
    faults: dict[str, str] = field(default_factory=dict)  # of users' rules, which are left out

    def __len__(self) -> int:
        return len(self.tradeoff)

    @property
    def rules(self) -> list[str]:
        return [rule for rule in sweep.all_rules(self.settings.rule) if rule not in self.faults]

    @property
    def epochs(self) -> int:
        return len(self.tradeoff.epochs(*self.rules))

    def priced(self, pricing: Pricing) -> PricedSweep | None:
        """None until an epoch is whole."""
        rule, setting = sweep.own_setup(self.settings)
        money = Money.of(self.tradeoff, rule, *pricing, setting)
        return PricedSweep(self.settings, self.source, self.tradeoff, money) if money else None

    def ask_for_all(self) -> None:
        self.wanted, self.was_asked = sweep.EPOCHS, True

    def run(self, progress: Progress) -> None:
        kind = "The full sweep" if self.wanted == sweep.EPOCHS else "A first look"

        def watch(share: float) -> None:
            epoch = min(self.epochs + 1, self.wanted)
            progress(share, f"{kind}: running {epoch} of {counted(self.wanted, 'trial')}")

        try:
            settings, rules = self.settings, self.rules
            sweep.fill(self.tradeoff, settings, self.upload, rules, self.wanted, watch, self.cache)
            sweep.add_finished(self.tradeoff, settings, self.upload, rules, self.cache)
        except RuleError as error:
            self.faults[error.key] = f"{error} Until then, it is left out."
            runs = self.tradeoff.runs.items()
            self.tradeoff = Tradeoff({each: its for each, its in runs if each.policy != error.key})
            if error.key != settings.rule:
                self.run(progress)


def current(settings: Settings, job: Job, slot: DeltaGenerator) -> Visit:
    """`slot` is where the source's progress shows. The sweep outlasts a change of page."""
    source = sources.current_source(settings, slot)
    settings, upload = sources.shown(settings)
    try:
        for rule in RULES.values():
            rule.resolve(settings, source.stream)
    except InputError as error:
        notices.show("warning", f"{error} This sweep does.")
        settings = replace(settings, estimator=Settings.estimator)
    key = (sweep.essentials(settings), upload and upload.digest)
    epochs = sweep.first_look(len(source.stream))
    # Even how fast a result came would tell a stranger that someone had uploaded the same file.
    cache = state.remember("upload sweeps", None, Cache) if upload is not None else SHARED
    visits, last = state.recent("tradeoff"), st.session_state.get("last sweep")
    for other in visits.values():  # a source is large, so an earlier sweep keeps only its results
        other.source, other.upload = source, upload
    visit: Visit = visits.setdefault(key, Visit(settings, upload, source, epochs, cache))
    if last != hash(key):  # back at an earlier sweep, which waits to be asked for more
        visit.tradeoff = visit.tradeoff.whole_epochs(*visit.rules, *BASELINES)
        visit.wanted = max(visit.epochs, epochs)
    st.session_state["last sweep"] = hash(key)
    for fault in visit.faults.values():
        notices.show("error", fault)
    if settings.rule in visit.faults:
        settings = replace(settings, rule=Settings.rule)
    if job.stopped or job.problem:
        # An unfinished epoch is dropped, so that all figures agree. The cache still has it.
        visit.tradeoff = visit.tradeoff.whole_epochs(*visit.rules, *BASELINES) or visit.tradeoff
        if sweep.own_setup(settings) != sweep.own_setup(visit.settings):
            visit.wanted = visit.epochs or epochs  # run the new setting, but no more epochs
    visit.settings, visit.upload, visit.source = settings, upload, source
    work = visit.run if visit.wanted else None
    job.want((visit, sweep.own_setup(settings), visit.wanted), work, jobs.SECONDS_FOR_THE_CACHE)
    return visit


def status(visit: Visit, job: Job) -> DeltaGenerator:
    epochs, extent = visit.epochs, words.extent(visit.epochs, visit.source.stream)
    is_whole = epochs >= sweep.EPOCHS
    standing = f"{'The full sweep' if is_whole else 'A first look'}: {extent}." if epochs else ""
    if job.stopped:
        standing = f"Stopped after {extent}." if epochs else "Stopped before a whole trial."
    start = None if is_whole else f"Run the paper’s {sweep.EPOCHS} trials"
    if visit.was_asked and not is_whole:
        start = "Carry on"
    return jobs.status(job, start, standing, visit.ask_for_all, stop="Stop the sweep")
