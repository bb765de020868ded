"""From a table that holds messages to one with a question and its answer in each row."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from gaset_io.errors import quoted
from gaset_io.readers import limits
from gaset_io.readers.cells import names
from gaset_io.readers.cells.names import plain_name
from gaset_io.readers.cells.text import as_text, share
from gaset_io.readers.choices import Choices
from gaset_io.readers.messages import calls, failures, speakers, threads, transcripts
from gaset_io.readers.messages.calls import Found
from gaset_io.readers.messages.fields import Fields
from gaset_io.readers.messages.model import SYSTEM, Chat, Exchange, Message, pair
from gaset_io.readers.messages.sides import Sides
from gaset_io.readers.messages.unwrapping import unwrapped
from gaset_io.readers.table import Table, Talk

SYSTEM_PROMPT = "system prompt"
NEARLY_ALL = 0.9
UNSEEN, UNUSED = "a private note or a notice", "neither a question nor its reply"
LEFT_OUT = "System prompts, reasoning and tool calls are never taken for answers."


def unfold(table: Table, choices: Choices) -> Table:
    if table.preset.roles or table.talk:
        return table
    if _has_plain_pairs(table, sides := Sides(table)) and "text" not in choices.messages:
        return table
    if "text" not in choices.messages and (found := _transcripts(table)):
        renamed = {**table.renamed, **{name: name for name in found}}
        sides = Sides(table := replace(table, columns=table.columns | found, renamed=renamed))
    if (paired := _pair_rows(table, sides, choices)) is not None:
        return paired
    table, name, is_guess = threads.with_chats_resolved(table, sides, choices)
    if name:
        return _split_chats(table, name, choices.turns, is_guess)
    if (sides.requests and (sides.replies or sides.answers)) or (sides.replies and sides.questions):
        return _pair_calls(table, sides)
    if sides.conversations:
        return _split_chats(table, _fullest(table, sides), choices.turns)
    return table


def _fullest(table: Table, sides: Sides) -> str:
    """Some products keep a chat twice: as a tree, which is always filled, and as a list."""
    first = sides.conversations[0]
    kin = [name for name in sides.conversations if name.endswith(first.rpartition(".")[2])]
    return max(kin, key=lambda name: table.filled(name))


def _has_plain_pairs(table: Table, sides: Sides) -> bool:
    """A conversation beside a question and its answer is their history, or is quoted in them."""
    least = names.CLEAR if sides.requests or sides.replies or not sides.chats else names.LIKELY

    def is_plain(name: str, role: str) -> bool:
        is_named = names.fit(name, role)[0] >= least and name not in sides.chats
        return is_named and (not sides.replies or table.filled(name) >= NEARLY_ALL * len(table))

    return any(is_plain(name, "question") for name in sides.questions) and any(
        is_plain(name, "answer") for name in sides.answers
    )


def _transcripts(table: Table) -> dict[str, list[Any]]:
    """The columns that have a transcript in each cell, as chats."""
    found = {}
    for name, cells in table.columns.items():
        is_named = names.names_a_transcript(name)
        sample = [cell for cell in table.sample(name)[:20] if isinstance(cell, str)]
        if share(":" in cell and transcripts.as_chat(cell, is_named) for cell in sample) >= 0.5:
            found[name] = [transcripts.as_chat(cell, True) or cell for cell in cells]
    return found


def _pair_calls(table: Table, sides: Sides) -> Table:
    table, found, asking, replying = calls.pair_calls(table, sides)
    return _as_questions(table, found, asking, replying).remarking(
        f"Each call gives one question, the user’s last turn in {quoted(asking[0])}, and its "
        f"answer in {quoted(replying[0])}. {LEFT_OUT}"
    )


def _split_chats(table: Table, name: str, turns: str | None, is_guess: bool = False) -> Table:
    """`turns` is "all" or "last" where the user says which of a chat's exchanges are questions."""
    said = [c.messages if isinstance(c, Chat) else () for c in table.columns[name]]
    chats = list(map(pair, said))
    talk = speakers.summary(list(zip(said, chats, strict=True)), is_guess)
    notes: list[str] = []
    if turns not in ("all", "last"):
        column = threads.conversation_column(table)
        turns, notes = _which_turns(chats, table.columns[column] if column else [""] * len(table))
    found = [
        Found.of(index, exchange, place > 0)
        for index, chat in enumerate(chats)
        for place, exchange in enumerate(chat or [Exchange()])
        if turns == "all" or place >= len(chat) - 1
    ]
    limits.ROWS.check(len(found), table.name)
    which = "the user’s last turn" if turns == "last" else "each turn of the user’s"
    paired = _as_questions(table, found, [name], [name]).remarking(
        f"Chats in {quoted(name)}: {which} is a question, and the reply is its answer. {LEFT_OUT}"
    )
    return speakers.with_talk(paired.warning(*notes), replace(talk, source=table))


def _which_turns(chats: list[list[Exchange]], ids: Iterable[Any]) -> tuple[str, list[str]]:
    """A record that only adds a turn to another record is the next call of the same chat."""
    if all(len(chat) <= 1 for chat in chats):
        return "all", []
    keys = [
        (as_text(owner), *((exchange.question, exchange.answer) for exchange in chat))
        for owner, chat in zip(ids, chats, strict=True)
    ]
    whole, histories = Counter(keys), Counter(key[:-1] for key in keys if len(key) > 2)
    if share(history in whole for history in histories) < NEARLY_ALL:
        return "all", []
    seen = f"{histories.total():,} of the records begin with another record’s whole chat"
    if share(whole[history] == count for history, count in histories.items()) >= NEARLY_ALL:
        return "last", [f"{seen}, so each gives only its last turn. Count all with --turns all."]
    return "all", [
        f"{seen}. If each record is one call, take only its last turn with --turns last."
    ]


def _pair_rows(table: Table, sides: Sides, choices: Choices) -> Table | None:
    """A log with one message a row. None: it is some other table."""
    fields = threads.find_fields(table, choices)
    is_said = table.is_transcript or "speaker" in choices.messages or bool(choices.answerers)
    if not fields or not threads.may_be_messages(table, fields, sides, choices):
        return None
    messages = threads.row_messages(table, fields, choices)
    messages, column = threads.in_conversations(table, fields, messages, choices)
    messages, is_guess = threads.with_tickets(table, messages, threads.OUTER, choices, bool(column))
    exchanges = pair(messages)
    talk = speakers.summary([(messages, exchanges)], is_guess)
    is_talk = exchanges and talk.has_replies and (not is_guess or speakers.is_talk(messages, talk))
    if not (is_said or is_talk):
        return None
    used = {"text": fields.keys["text"][0], "speaker": threads.speaker_column(table, fields)}
    used["conversation"] = column or ""
    talk = replace(talk, source=table, fields=used)
    return speakers.with_talk(_rows_as_questions(table, fields, messages, exchanges, talk), talk)


def _rows_as_questions(
    table: Table, fields: Fields, messages: list[Message], exchanges: list[Exchange], talk: Talk
) -> Table:
    prompts: dict[str, dict[Message, None]] = defaultdict(dict)
    left = dict.fromkeys(range(len(table)), UNUSED)
    for message in messages:
        if not message.seen:
            left[message.row] = UNSEEN
        elif message.side == SYSTEM:
            prompts[message.conversation][Message(SYSTEM, message.text)] = None
            left.pop(message.row, None)
    found = []
    systems: list[Chat | None] = [None] * len(table)
    marks = {n: list(table.columns[n]) for n in table.columns if failures.failure_test(n)}
    for exchange in exchanges:
        first, last = exchange.messages[0], exchange.messages[-1]
        found.append(Found.of(first.row, exchange, exchange.follows))
        systems[first.row] = Chat(tuple(prompts.get(first.conversation, ())))
        for cells in marks.values():  # a failure shows on the reply's row
            cells[first.row] = cells[last.row]
        for message in exchange.messages:
            left.pop(message.row, None)
    found += [Found(row, fault=fault) for row, fault in left.items()]
    used = list(filter(None, (*fields.keys["text"], talk.fields["speaker"])))
    table = replace(table, columns=table.columns | marks | {used[0]: systems})
    return _as_questions(table, sorted(found, key=lambda item: item.row), used, used).remarking(
        f"Each row is a message, in {quoted(used[0])}. The user’s are the questions, and the "
        f"replies to them are the answers. {LEFT_OUT}"
    )


def _as_questions(
    table: Table, found: list[Found], asking: list[str], replying: list[str]
) -> Table:
    if {item.fault for item in found if item.question} == {calls.MOSTLY_A_PICTURE}:
        found = [item._replace(fault="") if item.question else item for item in found]
        table = table.warning("Every question comes with a picture, and only its words are read.")
    indices = [item.row for item in found]
    new = {"question": [item.question for item in found]}
    if any(answers := [item.answer for item in found]) or asking != replying:
        new["answer"] = answers
    prompts = list(map(_system_prompt, zip(*(table.columns[n] for n in asking), strict=True)))
    if any(prompts):
        new[SYSTEM_PROMPT] = [prompts[index] for index in indices]
    if any(item.is_cut_off for item in found):  # so that it is skipped as any failure is
        new["finish_reason"] = ["length" * item.is_cut_off for item in found]
    renamed = dict.fromkeys(replying, "answer") | dict.fromkeys(asking, "question")
    for name, role in list(renamed.items()):  # a wrapper, such as "input" around "input.messages"
        root = name.partition(".")[0]
        if root not in table.columns or not table.sample(root):
            renamed.setdefault(root, role)
    rest = {
        f"outer.{name}" if name in new or plain_name(name) in new else name: cells
        for name, cells in table.columns.items()
        if name not in renamed
    }
    table = replace(table, columns=rest).take(indices)
    rows = [
        row._replace(fault=row.fault or item.fault, follows=item.follows)
        if item.fault or item.follows
        else row
        for row, item in zip(table.rows, found, strict=True)
    ]
    table = replace(
        table, columns={**new, **table.columns}, rows=rows, renamed={**table.renamed, **renamed}
    )
    return unwrapped(table, only=[side for side in names.SIDES if side in new])


def _system_prompt(cells: Iterable[Any]) -> str:
    said = (cell.said_by(SYSTEM) for cell in cells if isinstance(cell, Chat))
    return "\n".join(next(filter(None, said), ()))
