"""Who asks and who answers, where a log gives only names."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from gaset_io.readers.cells.names import plain_name, words_of
from gaset_io.readers.cells.text import has_question, share
from gaset_io.readers.messages import notes
from gaset_io.readers.messages.fields import side_of
from gaset_io.readers.messages.model import ASSISTANT, USER, Exchange, Message, parents_in
from gaset_io.readers.table import Table, Talk, listed

MOSTLY, FEW = 0.7, 0.2


def with_sides(
    messages: list[Message], requesters: Mapping[str, Collection[str]], answerers: Collection[str]
) -> tuple[list[Message], bool]:
    """And whether any was a guess. `requesters` says who opened each conversation, if known."""
    if answerers:
        wanted = {name.casefold() for name in answerers}
        return [
            m._replace(side=USER if wanted.isdisjoint(map(str.casefold, m[2:4])) else ASSISTANT)
            if m.side in ("", USER, ASSISTANT)
            else m
            for m in messages
        ], False
    messages = _without_empty_roles(messages)

    def is_requester(message: Message) -> bool:
        return any(name in requesters[message.conversation] for name in message[2:4])

    open_ones = [m for m in messages if not m.side and requesters.get(m.conversation)]
    if any(map(is_requester, open_ones)):
        messages = [
            m._replace(side=USER if is_requester(m) else ASSISTANT)
            if not m.side and requesters.get(m.conversation)
            else m
            for m in messages
        ]
    if all(m.side for m in messages if m.is_speech):
        return messages, False
    votes = _votes([message for message in messages if message.is_speech])
    # Whoever has a side on other messages has none on these for a reason: they may be notes.
    marked = {message.speaker for message in messages if message.side}
    guesses = {n: ASSISTANT if v > 0 else USER for n, v in votes.items() if v and n not in marked}
    is_guess = not {USER, ASSISTANT} <= {m.side for m in messages if m.is_speech}
    if len(votes) > 2:
        messages = _among_peers(messages)
    return [
        m if m.side else m._replace(side=guesses.get(m.speaker, "")) for m in messages
    ], is_guess


def _without_empty_roles(messages: list[Message]) -> list[Message]:
    """To some help desks the staff are "users", and to some forums everybody is."""
    speech = [message for message in messages if message.is_speech]
    if share(message.side == ASSISTANT for message in speech) >= FEW:
        return messages
    askers = [message for message in speech if message.side == USER]
    roles = {plain_name(message.speaker) for message in askers} - {""}
    people = {(m.conversation, m.person) for m in askers if m.conversation}
    if "user" not in roles or (len(roles) == 1 and not has_company(people)):
        return messages
    side = ASSISTANT * (len(roles) > 1)
    return [
        m._replace(side=side, speaker=m.speaker if side else m.person)
        if plain_name(m.speaker) == "user"
        else m
        for m in messages
    ]


def has_company(voices: Iterable[tuple[str, str]]) -> bool:
    """Whether most conversations have several voices. Each is a conversation with a speaker."""
    distinct = set(voices)
    return len(distinct) > 1.5 * len(dict(distinct))


def _votes(speech: list[Message]) -> dict[str, float]:
    """Above zero for a speaker who answers more than asks."""
    votes: dict[str, float] = defaultdict(float)
    by_id = {(m.conversation, m.id): m for m in speech if m.id}
    conversations: dict[str, list[Message]] = defaultdict(list)
    for message in sorted(speech, key=lambda message: message.time or 0):
        conversations[message.conversation].append(message)
    met: Counter[str] = Counter()
    for group in {frozenset(m.speaker for m in said) for said in conversations.values()}:
        met.update(group)
    for said in conversations.values():
        known = {message.side for message in said} - {""}
        lean = {frozenset([USER]): 1.0, frozenset([ASSISTANT]): -0.75}.get(frozenset(known), 0)
        for before, message in zip([None, *said], said, strict=False):
            before = by_id.get((message.conversation, message.parent), before)
            replies = before and before.speaker != message.speaker and has_question(before.text)
            asks = has_question(message.text)
            votes[message.speaker] += lean + (-1 if asks else bool(replies))
        company = list(dict.fromkeys(message.speaker for message in said))
        if len(company) > 1:
            votes[company[0]] -= 0.5
            votes[company[1]] += 0.5
            counts = [met[name] for name in company]
            fewest, most = min(counts), max(counts)
            for name, count in zip(company, counts, strict=True):  # staff meet many people
                votes[name] += (count > fewest) - (count == fewest < most)
    for name in votes:  # as in "Clinic Bot"
        votes[name] += 2 * any(len(w) > 2 and side_of(w) == ASSISTANT for w in words_of(name[:40]))
    for said in conversations.values():  # in a channel, not every question has a question mark
        turns = [message.speaker for message in said]
        for last, name, after in zip(turns, turns[1:], turns[2:], strict=False):
            if last == after != name and abs(votes[name]) <= 1 < votes[after]:
                votes[name] = -1
    return votes


def _among_peers(messages: list[Message]) -> list[Message]:
    """In a group, whoever starts a thread with a question asks, and the others in it answer."""
    parents = set(parents_in(messages).values())
    starts = {
        (m.conversation, m.id): m.speaker
        for m in messages
        if m.id in parents and not (m.parent or m.side) and has_question(m.text)
    }

    def side(m: Message) -> str:
        asker = starts.get((m.conversation, m.parent or m.id))
        return m.side or ("" if asker is None else USER if asker == m.speaker else ASSISTANT)

    return [m._replace(side=side(m)) for m in messages] if starts else messages


def summary(parts: Sequence[tuple[Sequence[Message], list[Exchange]]], is_guess: bool) -> Talk:
    """What the check and the menus need to know of some messages and their pairs."""
    speech: list[Message] = []
    exchanges: list[Exchange] = []
    unused = 0
    for messages, found in parts:
        said = [message for message in messages if message.is_speech]
        asked = {exchange.messages[0].conversation for exchange in found}
        unused += sum(not m.side or m.conversation not in asked for m in said)  # not a greeting
        speech += said
        exchanges += found
    unused += sum(m.is_speech for e in exchanges if not e.answer for m in e.messages)
    answered = [exchange for exchange in exchanges if exchange.answer and exchange.question]
    questions = [e for e in exchanges if has_question(e.question)] or exchanges
    has_sides = share(message.side for message in speech) >= MOSTLY
    is_evident = (
        has_sides
        and share(e.answer for e in questions) >= MOSTLY
        and (
            share(has_question(e.answer) for e in answered)
            <= max(FEW, share(has_question(e.question) for e in answered) - FEW)
        )
    )
    return Talk(
        Counter(message.speaker for message in speech if message.speaker),
        tuple(dict.fromkeys(m.speaker for m in speech if m.side == ASSISTANT and m.speaker)),
        tuple(dict.fromkeys(m.speaker for m in speech if not m.side)),
        messages=len(speech),
        unused=unused,
        has_replies=any(message.side != USER for message in speech),
        is_guess=is_guess,
        is_doubtful=is_guess and not is_evident,
        suspects=notes.suspects(exchanges),
        marks=notes.on_some_replies(speech),
        asides=sum(m.is_aside for messages, _ in parts for m in messages),
        has_named_notes=any(m.marks is notes.NAMED for messages, _ in parts for m in messages),
    )


def is_talk(messages: list[Message], talk: Talk) -> bool:
    """Of rows whose sides were guessed. They may be questions alone, each with its asker's name."""
    voices = {(m.conversation, m.speaker) for m in messages if m.is_speech and m.conversation}
    has_threads = bool(parents_in(messages)) or has_company(voices)
    busiest = max((talk.speakers[name] for name in talk.answerers), default=0)
    has_roles = any(map(side_of, talk.speakers))
    if talk.is_doubtful:
        return has_threads or busiest >= max(3, talk.messages / 4)
    return (
        has_threads
        or has_roles
        or sum(talk.speakers[n] for n in talk.answerers) >= 2 * len(talk.answerers) > 0
    )


def with_talk(table: Table, talk: Talk) -> Table:
    """It also says who answers, and who was left out."""
    table = replace(table, talk=talk, header="certain")
    if talk.asides:
        table = table.remarking(
            f"Messages that are marked as private notes or notices are left out: {talk.asides:,}."
        )
    elif talk.answerers and not {"assistant", "model", "gpt", "ai"}.issuperset(talk.answerers):
        table = table.remarking(
            "No message was recognised as a private note. If there are some, name their mark "
            "with --private-column."
        )
    if talk.strangers and talk.answerers:
        table = table.warning(
            f"It is not clear whether {listed(talk.strangers)} asks or answers, so those messages "
            "were left out. Say who answers with --answerer NAME."
        )
    if talk.is_guess and talk.answerers:
        return table.warning(
            f"It is a guess that the answers are by {listed(talk.answerers)}. Say who answers "
            "with --answerer NAME."
        )
    return table.remarking(
        *[f"The answers are by {listed(talk.answerers)}."] * bool(talk.answerers)
    )
