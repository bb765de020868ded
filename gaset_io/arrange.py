"""From a data set to a source: choose its rows, embed them, and put them in order of arrival."""

from dataclasses import replace

import numpy as np

from gaset_core import Stream
from gaset_core.geometry import Floats, Keys
from gaset_io import sampling, scale, visitors
from gaset_io.dataset import MEASURES, Dataset
from gaset_io.embed import Rows
from gaset_io.embedders import DEFAULT, LOCAL_NAMES, Embedder
from gaset_io.errors import InputError, quoted
from gaset_io.pair_vectors import without_answers
from gaset_io.progress import Progress, no_progress
from gaset_io.readers.columns.rows import NO_ANSWER_TEXT
from gaset_io.recurrence import is_faq
from gaset_io.sampling import Sampling
from gaset_io.source import FEW_QUESTIONS, Source
from gaset_io.vectors import Embedded, embed_by_words, embed_rows

SKIPPED_LISTED = 20
BY_WORDS = (
    "Answers are compared by their words, and rare words count for more. Mismatch is 0 for the "
    "same words, and about 1 for none in common."
)


def from_dataset(
    dataset: Dataset,
    plan: Sampling,
    embedder: Embedder = DEFAULT,
    progress: Progress = no_progress,
    by_words: bool = False,
    vectors_of: str = "auto",
) -> Source:
    """Only the rows in use are embedded. `by_words` is how answers compare."""
    if len(dataset) <= dataset.faqs:
        raise InputError(
            f"{quoted(dataset.name)} has a starting library but no questions. Add at least one."
        )
    content = dataset.content
    dataset, holds_answers = without_answers(dataset, vectors_of, embedder, progress)
    plan, rows, about_start = _rows_in_use(dataset, plan)
    by_words &= dataset.basis == "answers" and not dataset.answers[-1].startswith(NO_ANSWER_TEXT)
    embedded = (embed_by_words if by_words else embed_rows)(dataset, rows, embedder, progress)
    centres = _centres(dataset, embedded)

    of_rows = replace(plan, order="shuffled", epoch=0) if plan.visitors else plan
    order = sampling.order_of(rows, embedded.questions.take, dataset, of_rows)
    questions = embedded.questions.take(order)
    entries, first_order = questions, order
    if plan.visitors:
        order, questions = _with_visitors(order, questions, plan)
    shift_at = None
    if plan.order == "shift":
        moved, shift_at = _shifted(dataset, rows[order], questions, plan)
        order, questions = order[moved], questions[moved]

    def stream_of(order: Keys, questions: Floats, is_scaled: bool = True) -> Stream:
        used = centres if is_scaled else (None, None)
        return _stream(dataset, rows, order, questions, embedded, plan, used)

    stream, is_narrow = stream_of(order, questions), any(each is not None for each in centres)
    of_the_data = stream_of(first_order, entries) if plan.visitors else stream
    unscaled = stream_of(order, questions, is_scaled=False) if is_narrow else None
    anchors = scale.centred(embedded.questions.take(order), centres[0]) if plan.visitors else None
    entry_count, rows = len(rows), rows[order]
    left_out = (
        0 if plan.visitors else len(dataset) - dataset.faqs - int((rows >= dataset.faqs).sum())
    )
    remarks = [
        *dataset.remarks,
        *about_start,
        *_about_visitors(plan, entry_count),
        *_about_rows(dataset, rows, plan, left_out),
        *_prices(dataset, rows[plan.starters :])[1],
        *embedded.remarks,
        BY_WORDS if by_words else MEASURES[dataset.basis],
    ]
    warnings = [*dataset.warnings, *_skipped_rows(dataset)]
    if plan.order == "time" and dataset.times is None and not plan.visitors:
        warnings.append("This data has no time column, so its questions arrive in file order.")
    marks = [""] * plan.starters + [visitors.MARK if plan.visitors else ""] * len(stream)
    return Source(
        stream,
        [dataset.questions[row] + mark for row, mark in zip(rows, marks, strict=True)],
        [dataset.answers[row] for row in rows],
        None if dataset.topics is None else [dataset.topics[row] for row in rows],
        rows,
        None if dataset.positions is None or plan.visitors else dataset.positions[rows],
        tuple(dict.fromkeys(remarks)),
        (*warnings, *embedded.warnings, *[scale.RESCALED] * is_narrow),
        name=dataset.name,
        content=content,
        credit=dataset.credit,
        basis=dataset.basis,
        embedder=embedded.embedder,
        has_text=dataset.has_text,
        has_system_prompt=dataset.has_system_prompt,
        left_out=left_out,
        collisions=embedded.collisions,
        tfidf=embedded.tfidf,
        numbers=dataset.row_numbers()[rows],
        memory=dataset.memory,
        faq=is_faq(dataset, of_the_data, by_words),
        entries=entry_count if plan.visitors else 0,
        anchors=anchors,
        vectors_hold_answers=holds_answers,
        unscaled=unscaled,
        shift_at=shift_at,
    )


def _rows_in_use(dataset: Dataset, plan: Sampling) -> tuple[Sampling, Keys, list[str]]:
    """With the plan, which may have had too many starting entries, and a remark if it had."""
    entries = sampling.entries_in_use(dataset, plan) if plan.visitors else None
    most, remarks = plan.most_starters(dataset), []
    count = len(dataset) if entries is None else len(entries)
    if entries is not None:
        most = min(most, max(count // 2, min(dataset.faqs, count - 1)))
    if plan.starters > most:
        counted = f"{count:,} {'row' if entries is None else 'answer'}{'s' * (count != 1)}"
        remarks.append(f"With only {counted}, the library starts with {most:,}.")
        plan = replace(plan, starters=most)
    return plan, sampling.rows_in_use(dataset, plan) if entries is None else entries, remarks


def _with_visitors(order: Keys, entries: Floats, plan: Sampling) -> tuple[Keys, Floats]:
    """The starting entries stay as they are worded. Each epoch has the same visitors."""
    asked, worded = visitors.visit(entries, plan.visitors, plan.wording, plan.seed)
    if plan.epoch:
        turns = sampling.shuffled(np.arange(plan.visitors), plan)
        asked, worded = asked[turns], worded[turns]
    first = slice(plan.starters)
    return np.append(order[first], order[asked]), np.vstack([entries[first], worded])


def _shifted(dataset: Dataset, rows: Keys, questions: Floats, plan: Sampling) -> tuple[Keys, int]:
    """The places with the late topics last, and how many questions arrive before those."""
    topics = dataset.answers if dataset.basis == "labels" else dataset.topics
    arriving = topics and [topics[row] for row in rows[plan.starters :]]
    late = sampling.is_late(questions[plan.starters :], arriving, plan.seed)
    return np.append(np.zeros(plan.starters), late).argsort(kind="stable"), int((~late).sum())


def _centres(dataset: Dataset, embedded: Embedded) -> tuple[Floats | None, ...]:
    """Of the questions and of the answers, if they are narrow. Our own embedders never are."""

    def centre(vectors: Rows, limit: float = scale.NARROW) -> Floats | None:
        is_own = dataset.vectors is not None and len(vectors.table) == len(dataset)
        table = vectors.table if is_own else vectors.table[np.unique(vectors.places)]
        return scale.centre_if_narrow(table, limit)

    of_questions, of_answers = embedded.made_by
    questions = None if of_questions in LOCAL_NAMES else centre(embedded.questions)
    if embedded.answers is None:
        return questions, questions
    if embedded.tfidf or of_answers in LOCAL_NAMES:
        return questions, None
    if questions is None:
        return None, centre(embedded.answers, scale.NARROW_ALONE)
    answers, some = centre(embedded.answers), embedded.answers.take(slice(scale.MOST))
    is_one_space = some.shape[1] == len(questions)
    if answers is None and is_one_space and scale.mean_distance(some) < scale.NARROW / 2:
        return questions, questions  # too few distinct answers to have a centre of their own
    return questions, answers


def _stream(
    dataset: Dataset,
    rows: Keys,
    order: Keys,
    questions: Floats,
    embedded: Embedded,
    plan: Sampling,
    centres: tuple[Floats | None, ...],
) -> Stream:
    of_questions, of_answers = centres
    if dataset.basis == "labels":
        answers = _label_codes([dataset.answers[row] for row in rows[order]])
    else:
        answers = scale.centred((embedded.answers or embedded.questions).take(order), of_answers)
    return Stream(
        scale.centred(questions, of_questions),
        answers,
        starters=plan.starters,
        mismatch="exact" if dataset.basis == "labels" else "cosine",
        shared_space=False if dataset.basis != "answers" or embedded.has_two_spaces else None,
        prices=_prices(dataset, rows[order][plan.starters :])[0],
    )


def _about_visitors(plan: Sampling, entries: int) -> list[str]:
    return [
        f"The {plan.visitors:,} questions are simulated. Each is about one of {entries:,} entries, "
        f"some far more often than others, in {plan.wording} wording: the entry’s vector, moved "
        "at random. They show how a rule behaves, and cannot predict a saving."
    ] * (plan.visitors > 0)


def _label_codes(labels: list[str]) -> Floats:
    """One number a label, where a column for each would grow with their count."""
    codes = {label: code for code, label in enumerate(sorted(set(labels)), start=1)}
    return np.array([codes[label] for label in labels], dtype=np.float64)[:, None]


def _prices(dataset: Dataset, arriving: Keys) -> tuple[Floats | None, list[str]]:
    """As multiples of c."""
    if dataset.prices is None:
        return None, []
    values = dataset.prices[arriving].astype(np.float64)
    if not values.any():
        return None, ["Every cost in this run is 0, so they are ignored: each answer costs c."]
    scaled = values / values.max()  # so that the sum cannot overflow
    return scaled / scaled.mean(), [
        "A new answer costs c × its row’s cost / the run’s mean cost "
        f"({scaled.mean() * values.max():,.4g}), so c is still the average cost."
    ]


def _about_rows(dataset: Dataset, rows: Keys, plan: Sampling, left_out: int) -> list[str]:
    remarks = []
    if left_out:
        remarks.append(f"The run uses a random {len(rows):,} of the {len(dataset):,} rows.")
    if plan.start == "kmeans" and plan.starters:
        remarks.append(
            "Each starting entry is the most central question of one k-means cluster of the rows "
            f"in use{'; the data’s own starting entries are left out' if dataset.faqs else ''}."
        )
    elif plan.starters < dataset.faqs:
        remarks.append(
            f"The library starts with the first {plan.starters:,} of the data’s own "
            f"{dataset.faqs:,} starting entries."
        )
    if plan.order == "shift":
        remarks.append("The questions on about half of the topics arrive first, then the others.")
    if plan.order == "time" and dataset.times is not None and not plan.visitors:
        remarks.append("Questions arrive in order of time.")
    if len(rows) - plan.starters < FEW_QUESTIONS:
        remarks.append(f"With fewer than {FEW_QUESTIONS} questions, the result is mostly luck.")
    return remarks


def _skipped_rows(dataset: Dataset) -> list[str]:
    rows_by_reason: dict[str, list[str]] = {}
    for skipped in dataset.skipped:
        rows_by_reason.setdefault(skipped.reason, []).append(str(skipped.row))
    return [
        f"Skipped {'row' if len(rows) == 1 else 'rows'} {', '.join(rows[:SKIPPED_LISTED])}"
        + (f" and {len(rows) - SKIPPED_LISTED:,} more" if len(rows) > SKIPPED_LISTED else "")
        + f": {reason}."
        for reason, rows in rows_by_reason.items()
    ]
