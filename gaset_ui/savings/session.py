"""One visitor's study of a log, and the work that it still needs."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset.runs.cache import SHARED
from gaset.runs.job import Job
from gaset.runs.loading import SOURCE_FIELDS, load_source
from gaset.runs.progress import with_time_left
from gaset.settings import Settings
from gaset.settings.sources import SOURCES
from gaset.studies.review.judge import judge
from gaset.studies.review.ratings import obstacle
from gaset.studies.review.session import ReviewSession
from gaset.studies.savings.log import whole_log
from gaset.studies.savings.plan import Plan
from gaset.studies.savings.study import SHORT_LOG, Study
from gaset_io.dataset import Dataset
from gaset_io.embedders import EMBEDDERS, Embedder
from gaset_io.errors import InputError
from gaset_io.progress import Progress
from gaset_io.source import Source
from gaset_ui.shared import embedding, jobs, review, sources, state

FIRST_LOOK = 2000  # rows of a long log that give a result while the rest is embedded


@dataclass(eq=False)
class Visit:
    settings: Settings
    upload: Dataset | None
    is_named: bool = False  # the tolerance
    study: Study | None = None
    session: ReviewSession | None = None  # once there is a study
    wants_curve: bool = False  # of a long log
    stages: int = 0  # of work, that have ended
    _plan: Plan | None = None

    @property
    def plan(self) -> Plan | None:
        """Once there are ratings, they choose the tolerance."""
        if self.study is None or self.session is None:
            return None
        source, settings = self.study.source, self.settings
        ratings = self.session.review.on(source)
        audit = self.session.audit.on(source) if self.is_loaded else {}
        is_named = self.is_named and not any(each.verdict for each in ratings.values())
        wanted = Plan(self.study, settings.max_wrong, settings.tolerance, is_named, ratings, audit)
        if self._plan is None or wanted != self._plan:  # an equal one has its estimates already
            self._plan = wanted
        return self._plan.settled()

    @property
    def is_loaded(self) -> bool:
        return self.study is not None and not self.study.source.left_out

    @property
    def can_review(self) -> bool:
        return self.study is not None and not obstacle(self.study.source)

    @property
    def is_reviewing(self) -> bool:
        if not (self.study and self.session and self.can_review):
            return False
        return (
            self.study.is_reworded if self.session.open is None else self.session.open == "review"
        )

    @property
    def is_auditing(self) -> bool:
        plan = self.plan
        return bool(self.session and self.session.open == "audit" and plan and plan.audit_cards)

    @property
    def can_audit(self) -> bool:
        """Not while the run is still to be chosen, by the review or by the model's verdicts."""
        plan, session = self.plan, self.session
        if not (plan and session and self.can_review and self.has_result) or session.for_the_model:
            return False
        needs_review = plan.is_open or (
            plan.study.source.basis == "questions" and not plan.is_rated
        )
        return bool(plan.audit_cards) or not needs_review

    @property
    def has_result(self) -> bool:
        return self.is_loaded and not self._lacks()

    @property
    def lacks_curve(self) -> bool:
        return self.has_result and not self.is_reviewing and self._lacks(with_curve=True)

    @property
    def has_work(self) -> bool:
        is_judging = self.session and self.session.for_the_model
        return not self.is_loaded or bool(is_judging) or self._lacks(**self._wishes)

    def results(self) -> int:
        """It grows with every result that is worth drawing."""
        ratings = [*self.session.review.ratings.values()] if self.session else []
        verdicts = sum(bool(each.model) for each in ratings)
        return verdicts + (self.study.answered if self.study else 0)

    def ask_for_more(self) -> None:
        self.wants_curve = self.lacks_curve

    def work(self, job: Job, embedder: Embedder, progress: Progress) -> None:
        """The next stage. The page is drawn again after each."""
        progress, plan = with_time_left(progress), self.plan
        if plan and self.session and self.session.for_the_model:
            with job.apart():
                _judge(self.session, plan.study.source, progress)
        elif plan and self.is_reviewing and (first := plan.first_steps()):
            plan.take(first, progress)  # enough for the range and the first cards
        elif plan and self._lacks(reviewing=self.is_reviewing):
            plan.run(progress, reviewing=self.is_reviewing)
        elif plan and self.is_loaded:
            plan.run(progress, **self._wishes)
        else:
            settings = self.settings
            if self.study is None and self._is_slow_to_embed():
                settings = replace(settings, length=FIRST_LOOK)
            with job.apart():
                source = load_source(settings, self.upload, progress, embedder=embedder)
            self.study = Study(self.settings, source, SHARED if self.upload is None else None)
        self.stages += 1

    @property
    def _wishes(self) -> dict[str, bool]:
        """Each rating may change the tolerance, so the other limits wait for the review's end."""
        is_short = self.study is not None and self.study.is_short
        with_curve = (self.wants_curve or is_short) and not self.is_reviewing
        return {"reviewing": self.is_reviewing, "with_curve": with_curve}

    def _lacks(self, **wishes: bool) -> bool:
        plan = self.plan
        return plan is None or any(plan.steps(**wishes))

    def _is_slow_to_embed(self) -> bool:
        """A remote embedder gets no first look, which would ask for consent twice."""
        if EMBEDDERS[self.settings.embedder].is_remote:
            return False
        upload = self.upload
        if upload is None:
            return SOURCES[self.settings.source].kind == "public"
        return upload.vectors is None and len(upload) > SHORT_LOG // 2


def _judge(session: ReviewSession, source: Source, progress: Progress) -> None:
    assert session.model is not None  # it came with the cards
    try:
        judge(session.for_the_model, source, session.model, session.keep_the_models, progress)
    except InputError as error:
        session.failure = InputError(str(error))  # without its frames


def current(settings: Settings, job: Job) -> Visit:
    """It outlasts a change of page, and a change of the limit loses no finished run."""
    settings, dataset = sources.with_upload(settings)
    if not (is_named := state.is_named("tolerance")):
        settings = replace(settings, tolerance=Settings.tolerance)
    settings, timed = whole_log(settings, dataset, is_named)
    key = (dataset and dataset.digest, settings.only(SOURCE_FIELDS), embedding.key_for(settings))
    visit = state.remember("savings", hash(key), lambda: Visit(settings, timed))
    visit.settings, visit.is_named = settings, is_named
    if visit.study:
        visit.session = review.session_for(visit.study.source)
    if visit.session and job.stopped:
        visit.session.for_the_model.clear()  # the next rating undoes a stop, and must cost nothing
    return visit


def get_going(visit: Visit, job: Job) -> None:
    """Give the job its work. What the cache has is there by the time that this returns."""
    wait = 0 if visit.is_reviewing or visit.upload else jobs.SECONDS_FOR_THE_CACHE
    stages = None
    while stages != (stages := visit.stages):
        if visit.study:
            visit.session = review.session_for(visit.study.source)
        wishes = visit.settings, visit.is_named, visit.is_reviewing, visit.wants_curve
        session = visit.session  # a rating may call for another run, but must not stop the loading
        changes = (
            session.changes if session and (visit.is_loaded or session.for_the_model) else None
        )
        name = visit, stages, wishes, changes
        work = partial(visit.work, job, embedding.visitors_embedder(visit.settings))
        job.want(name, work if visit.has_work else None, wait)
    if visit.is_loaded:
        embedding.withdraw_consent()


def carry(visit: Visit) -> None:
    """Hand the tolerance, and the way of comparing that it belongs to, on to the other pages."""
    plan = visit.plan
    if (
        plan is None
        or visit.session is None
        or plan.is_named
        or plan.study.source.basis == "labels"
    ):
        return
    visit.session.chosen = plan.chosen() if plan.is_rated else None
    # With ratings the slider is gone, though a late message from it may bring back its old value.
    values = {"tolerance": plan.chosen(), "compare_by": visit.settings.compare_by}
    if state.carry(insist=plan.is_rated, **values):
        st.rerun()  # the links to those pages are drawn already


def status(visit: Visit, job: Job) -> DeltaGenerator:
    if visit.has_work:
        stopped = "Stopped. The embeddings and the result so far are kept." * job.stopped
        return jobs.status(job, None if job.problem else "Carry on", stopped)
    more = "Try the other limits" if visit.lacks_curve else None
    return jobs.status(job, more, "", ask=visit.ask_for_more)
