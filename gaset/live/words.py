"""What the page and the command say about a reply, as plain text."""

import math

from gaset.live.contents import Contents, Entry, Exchange
from gaset.live.grammar import lacking, parse
from gaset.live.serving import Scope, Standing
from gaset.live.wording import differences
from gaset.rules import RULES
from gaset.settings import Settings
from gaset.style.formatting import counted, exactly, percent, share
from gaset_io.errors import quoted

WEAK_MATCH = 0.35  # an estimated mismatch above this is worth a warning
EMERGENCY = "The message may describe an emergency, so it was not stored or passed on."
NEAR_MISSES = {
    "number": "differs in a number or a date.",
    "negation": "differs by a negation or an opposite.",
    "roles": "has the same words in other roles.",
    "person": "is about another person.",
    "swap": "says {theirs} where this question says {ours}.",
    "added": "only one of the two says {either}.",
    "template": "shares only a template with this question.",
}
OVERRULED = {
    **{kind: "The best entry, {best}, is close, but " + how for kind, how in NEAR_MISSES.items()},
    "unreadable": "The embedder cannot read this question, so only an exact repeat could be "
    "reused. The multilingual embedder reads more languages.",
    "stale": "The stored answer to this question is past the greatest age.",
    "prompt": "The stored answer to this question was bought under another system prompt.",
    "made up": "The stored answer to this question is the demonstration’s, and is made up.",
    "far": "The best entry, {best}, is too far from this question: {distance:.2f} away.",
    "rated": "The best entry, {best}, has been rated wrong for this very question.",
}


def finding(contents: Contents, settings: Settings, scope: Scope) -> str:
    """Of the questions under the prompt in force, as the estimate beside it is."""
    totals = contents.totals(scope.prompt)
    if not totals.answered:
        pay = f"pay {settings.cost:g}" if "cost" in RULES[settings.rule].settings else "pay"
        entries = [entry for entry in contents.in_use if not entry.held]
        if usable := sum(scope.admits(entry.prompt, entry.is_made_up) for entry in entries):
            return f"The agent can reuse {counted(usable, 'answer')}, or {pay} for a new one."
        lack = "No stored answer suits these settings" if entries else "The library is empty"
        return f"{lack}, so the agent will {pay} for its first answer."
    asked, reused = counted(totals.answered, "question"), totals.answered - totals.bought
    asked += " under this prompt" * (totals.answered < contents.totals().answered)
    if not reused:
        return f"After {asked}, the agent has saved nothing yet: it paid for every answer."
    sentence = f"After {asked}, the agent has paid for {totals.bought:,} and reused {reused:,}"
    if not (rated := totals.right + totals.wrong):
        return f"{sentence}. No reuse is rated yet."
    unrated = f", {reused - rated:,} not rated" if reused > rated else ""
    return f"{sentence}: {totals.right:,} right, {totals.wrong:,} wrong{unrated}."


def against_the_limit(standing: Standing | None) -> str:
    if standing is None:
        return ""
    extra = f", plus {counted(math.ceil(standing.allowance), 'answer')} while the library is new"
    limit = f"{exactly(standing.limit)}{extra if standing.allowance else ''}"
    return f"It estimates {share(standing.wrong.estimate)} wrong. Its limit is {limit}."


def held(exchange: Exchange) -> str:
    number = exchange.reused and exchange.reused.number
    return (
        "This question’s answer is held for approval. Approve it on the Ask page, or with "
        f"“gaset library approve {number}”. {exchange.warning}"
    ).rstrip()


def is_weak(exchange: Exchange) -> bool:
    return not exchange.is_repeat and (exchange.why.estimate or 0) > WEAK_MATCH


def differing_words(question: str, written_for: str) -> tuple[list[str], list[str]]:
    in_question, in_entry = differences(question, written_for)
    return [question[a:b] for a, b in in_question], [written_for[a:b] for a, b in in_entry]


def provenance(entry: Entry) -> str:
    match entry.origin:
        case "model":
            tokens = f", in {counted(entry.tokens, 'token')}" if entry.tokens else ""
            return f"Written for this question by {quoted(entry.detail)}{tokens}."
        case "lookup" if entry.detail == entry.question:
            return "Looked up in the data set."
        case "lookup":
            return f"Looked up in the data set, where it was written for {quoted(entry.detail)}"
    return (
        f"Written for this question by a {'program' if entry.origin == 'function' else 'person'}."
    )


def reason(exchange: Exchange, for_a_guest: bool = False) -> str:
    """A guest is told nothing of an entry that was not served to them."""
    why, best = exchange.why, exchange.best and quoted(exchange.best.question)
    if for_a_guest and best:
        best = "written for another question"
    if exchange.reused and (exchange.bought or exchange.waiting or exchange.was_refused):
        if exchange.is_repeat:
            return "A new answer was asked for, in place of the stored one."
        return f"The answer written for {quoted(exchange.reused.question)} did not fit."
    if exchange.is_repeat:
        return "This very question is in the library, so its answer is reused."
    if why.cost == 0 and why.create and why.ucb is not None and why.risk is None:
        return "New answers are free (c = 0), so the agent always takes one."
    if for_a_guest and why.overruled in NEAR_MISSES:
        return "The best entry is close, but its question differs in a way that may matter."
    if why.overruled in OVERRULED:
        asked, written_for = exchange.question, exchange.best.question if exchange.best else ""
        ours, theirs = _only_in(asked, written_for), _only_in(written_for, asked)
        # Words that are in a template too cannot be named as the ones that differ.
        can_name = {"swap": ours and theirs, "added": ours or theirs}.get(why.overruled, True)
        sentence = OVERRULED[why.overruled if can_name else "template"]
        named = {"ours": ours, "theirs": theirs, "either": ours or theirs}
        return sentence.format(best=best, distance=why.distance, **named)
    if best is None or why.ucb is None:
        return "The library had nothing to reuse."
    if why.risk is not None and not why.create and why.risk > (why.risk_limit or 0):
        return (
            "The two questions are close, and a new library reuses those on its allowance. It puts "
            f"the risk of a wrong answer at {percent(why.risk)}."
        )
    if why.risk is None:
        start = f"Such questions have an average mismatch of up to {max(why.ucb, 0):.2f} with"
    else:
        start = f"The risk of a wrong answer is {percent(why.risk)} with"
    start += f" the best entry, {best}" if why.create else " this entry"
    rule = RULES.get(why.rule)  # a later release may have written the library
    return f"{start}, and {rule.justify(why)}" if rule else f"{start}."


def _only_in(one: str, other: str) -> str:
    found = lacking(parse(one), parse(other))
    return quoted(" ".join(one[word.start : word.end] for word in found)) if found else ""
