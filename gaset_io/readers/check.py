"""Is a reading believable? If not, it is refused. What the user has named is taken at its word."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from gaset_io.dataset import Dataset
from gaset_io.errors import InputError, quoted
from gaset_io.readers.cells import names
from gaset_io.readers.cells.text import as_flag, as_text, has_question, is_prose, share
from gaset_io.readers.choices import HOW_TO_PAIR, Choices, how_to_choose
from gaset_io.readers.columns.roles import Roles
from gaset_io.readers.messages.fields import fields_of
from gaset_io.readers.messages.sides import names_a_reply
from gaset_io.readers.messages.transcripts import DATED
from gaset_io.readers.table import Table, find_column, listed

LOOKED_AT, FEWEST_SIGNS, MOST_SPEAKERS = 1000, 2, 50
_TAG = re.compile(r"<[A-Za-z][^<>|]*>")
_HEADING = re.compile(r"#+ |\*\*\w+:?\*\*")
_MARKUP = re.compile(r"""<[A-Za-z?!|/][^<>]*>|\[?\{\s*["']|\[INST\]|\{\\rtf|#+ |WEBVTT""")
_EVENTS = re.compile(r"""(event: ?[\w.]+\s+)?data: ?[{\[]|\[?\{.{0,300}(["']delta["']|\}\n\{)""")
_REPLY = re.compile(r"(?i)(assistant|bot|response|reply)(.?message)?$")
_CHUNKS = re.compile(r"(.{1,12}\n){3}")
_JOIN_CHUNKS = f"Export whole replies, or confirm these {how_to_choose('answer')}."
_NAME_MESSAGES = f"If each row is a message, name its text and its speaker {HOW_TO_PAIR}."
_NAME_QUESTIONS = f"If these are the questions, say so {how_to_choose('question')}."
_MARK_PAIRS = f"Start each question with “Q:” and its answer with “A:”. {_NAME_QUESTIONS}"


def check_pairing(roles: Roles, choices: Choices) -> None:
    """Of a log's messages, before any row is skipped."""
    table, talk = roles.table, roles.table.talk
    source = talk.source if talk and talk.source else table
    for field, name in choices.messages.items():
        if name and field != "private" and not find_column(source, name):
            raise InputError(
                f"{quoted(table.name)} has no column {quoted(name)}. Choose one of "
                f"{listed(source.columns)}."
            )
    if not talk:
        if choices.answerers or any(choices.messages.values()):
            raise InputError(
                f"No messages were found in {quoted(table.name)}. Name both their text and their "
                f"speaker {HOW_TO_PAIR}, from {listed(table.columns)}."
            )
        return
    speakers = listed(name for name, _ in talk.speakers.most_common())
    remedy = f"The speakers are {speakers}. Say who answers with --answerer NAME."
    if choices.answerers and not talk.answerers:
        raise InputError(f"No message is by {listed(choices.answerers)}. {remedy}")
    if (mark := choices.messages.get("private")) and not talk.has_named_notes:
        column = find_column(source, mark)
        if not column or None in map(as_flag, source.sample(column)):
            raise InputError(
                f"No message is marked by {quoted(mark)}. Name a flag, or a field and the value "
                "that marks notes, as in --private-column type=memo."
            )
    if talk.suspects and "private" not in choices.messages:
        raise InputError(
            f"In {quoted(table.name)}, some replies are set apart by {listed(talk.suspects)}, and "
            f"may be private notes. Choose their mark, or none, {how_to_choose('private')}."
        )
    if choices.answerers or {"question", "answer"} & choices.columns.keys():
        return
    is_named = bool(choices.messages.get("speaker"))
    if (talk.has_replies or is_named or table.is_transcript) and "answer" not in table.columns:
        found = "it has messages, and no reply to a question was found"
    elif talk.is_doubtful:
        found = "it is not clear who asks and who answers"
    elif talk.has_replies and 2 * talk.unused > talk.messages and not is_named:
        found = f"{talk.unused:,} of its {talk.messages:,} messages are in no question or answer"
    else:
        return
    answers = table.columns.get("answer", [""] * len(table))
    rows = zip(map(as_text, table.columns["question"]), map(as_text, answers), strict=True)
    raise _refusal(table, found, next((row for row in rows if row[0]), None), remedy)


def check_rows(dataset: Dataset, roles: Roles, choices: Choices) -> None:
    is_named = "question" in choices.columns or choices.answerers or choices.messages
    if (
        is_named
        or roles.table.preset.roles
        or not dataset.has_text
        or "question" not in roles.columns
    ):
        return
    for found, remedy in _doubts(
        dataset, roles, "answer" in choices.columns or "label" in choices.columns
    ):
        answer = dataset.answers[0] * (dataset.basis == "answers")
        raise _refusal(roles.table, found, (dataset.questions[0], answer), remedy)


def _doubts(dataset: Dataset, roles: Roles, has_named_answer: bool) -> Iterator[tuple[str, str]]:
    """Each is what was found, with the choice that would mend it."""
    questions, answers = dataset.questions[:LOOKED_AT], dataset.answers[:LOOKED_AT]
    # Named columns of questions and answers are evidence too, so such a table gets more leeway.
    is_plain = dataset.basis != "questions" and not (roles.guessed or roles.table.talk)
    most = 0.5 if is_plain else 0.3
    if len(roles.table.columns) == 1 and _is_a_document(questions):
        yield "it is a document or a chat, and each line became a question", _MARK_PAIRS
    column = roles.columns["question"]
    is_named = names.fit(column, "question")[0] >= names.CLEAR and not roles.table.talk
    is_believed = is_plain and names.plain_name(column) in ("question", "questions")
    starts = ["" if is_named and _TAG.match(text) else text[:300] for text in questions]
    for start, what in ((DATED, "a date or a time"), (_MARKUP, "markup")):
        if not is_believed and share(map(start.match, starts)) > most:
            yield f"many questions start with {what}", f"{_NAME_QUESTIONS} {_NAME_MESSAGES}"
    if not is_believed and not dataset.vectors and all(map(str.isdigit, (*questions, *answers))):
        yield "its questions are numbers, as counts of tokens are", _NAME_QUESTIONS
    if has_named_answer:
        return
    if not roles.table.talk and (name := _marks_replies(roles, dataset.basis == "questions")):
        yield f"by {quoted(name)}, some rows are replies, and none was read as one", _NAME_MESSAGES
    choose_answer = f"Choose the answers {how_to_choose('answer')}."
    if dataset.basis == "answers":
        if share(map(str.__eq__, questions, answers)) > 0.5:
            yield "most answers equal their questions", f"{choose_answer} {_NAME_MESSAGES}"
        if share(map(_EVENTS.match, answers)) > 0.5:
            yield "most answers are the raw events of a stream", choose_answer
        if roles.table.talk and share(map(_CHUNKS.match, answers)) > 0.5:
            yield (
                "most answers are in pieces, like the chunks of a stream",
                _JOIN_CHUNKS,
            )
        if (
            roles.guessed
            and share(map(has_question, answers)) > share(map(has_question, questions)) + 0.5
        ):
            yield "its answers ask, and its questions do not", choose_answer
        if "answer" not in roles.guessed:
            return
        if share(map(str.__contains__, answers, questions)) > 0.9:
            yield "its answers repeat their questions", choose_answer
    if name := _unread_replies(roles):
        yield (
            f"{quoted(name)} seems to hold replies, and none was read",
            (f"{choose_answer} {_NAME_MESSAGES}"),
        )
    if not roles.table.talk and _is_a_dialogue(roles):
        yield (
            "its rows seem to be questions and replies, and no reply was read",
            (f"{_NAME_MESSAGES} {_NAME_QUESTIONS}"),
        )


def _is_a_document(lines: list[str]) -> bool:
    """Under the headings of a mere list of questions, few lines are statements."""
    rest = [line for line in lines if not _HEADING.match(line)]
    stating = share(line.endswith((".", "!", "。")) for line in rest)
    return len(lines) - len(rest) > FEWEST_SIGNS and stating > 0.4


def _marks_replies(roles: Roles, has_no_answers: bool) -> str | None:
    """A column of roles, where the rows that reply became questions or were skipped."""
    table = roles.table
    asked = table.columns[roles.columns["question"]]
    for name in fields_of(tuple(table.columns)).keys["role"]:
        cells = zip(table.columns[name][:LOOKED_AT], asked, strict=False)
        rows = (_REPLY.match(as_text(c)) and (has_no_answers or not q) for c, q in cells)
        if share(rows) > 0.2:
            return name
    return None


def _unread_replies(roles: Roles) -> str | None:
    """A log's unused output, or lists of records with sentences in them."""
    table = roles.table
    is_clear = (
        not table.renamed and names.fit(roles.columns["question"], "question")[0] >= names.CLEAR
    )
    for name in (name for name in table.columns if name not in roles.columns.values()):
        cells = table.sample(name)[:20]
        is_output = names_a_reply(name) and not names.names_a_detail(name)
        if is_output and table.renamed and cells and is_prose(list(map(as_text, cells))):
            return name
        records = [r for c in cells if isinstance(c, list) for r in c[:5] if isinstance(r, dict)]
        texts = [v for r in records for v in r.values() if isinstance(v, str) and is_prose([v])]
        if (is_output and records) or (
            not is_clear and not table.talk and len(texts) >= max(1, len(records) / 2)
        ):
            return name
    return None


def _is_a_dialogue(roles: Roles) -> bool:
    """Questions and statements take turns, or a column tells the one kind from the other."""
    table = roles.table
    texts = list(map(as_text, table.columns[roles.columns["question"]][:LOOKED_AT]))
    asking = list(map(has_question, texts))
    stating = [text.endswith((".", "!", "。")) and not has_question(text) for text in texts]
    if sum(asking) < FEWEST_SIGNS or min(share(asking), share(stating)) < 0.2:
        return False
    turns = (list(pairwise(zip(asking[::step], stating[::step], strict=True))) for step in (1, -1))
    if sum(asking) > FEWEST_SIGNS and any(
        share(then[1] for first, then in order if first[0]) > 0.9 for order in turns
    ):
        return "label" not in roles.columns or "label" in roles.guessed or len(table.columns) > 2
    seldom = share(asking) / 2  # staff ask questions too
    for name in [
        n for n in table.columns if n not in roles.columns.values() or "label" in roles.guessed
    ][:100]:
        groups = defaultdict(list)
        for cell, asks in zip(table.columns[name][:LOOKED_AT], asking, strict=True):
            groups[as_text(cell)].append(asks)
        silent = sum(len(g) for g in groups.values() if len(g) > FEWEST_SIGNS and share(g) < seldom)
        if silent >= 0.8 * asking.count(False) and len(groups) <= max(MOST_SPEAKERS, sum(asking)):
            return True
    return False


def _refusal(table: Table, found: str, row: tuple[str, str] | None, remedy: str) -> InputError:
    answer = f"the answer {quoted(row[1])}" if row and row[1] else "no answer"
    example = f" A row was read as the question {quoted(row[0])}, with {answer}." if row else ""
    return InputError(f"{quoted(table.name)} seems misread: {found}.{example} {remedy}")
