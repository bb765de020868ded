"""What the page and the command say about a reply, as plain text."""

from gaset.formatting import counted, figure, percent
from gaset.live.contents import Contents, Entry, Exchange
from gaset.rules import RULES
from gaset_io.errors import quoted

WEAK_MATCH = 0.35  # an estimated mismatch above this is worth a warning


def finding(contents: Contents, cost: float) -> str:
    totals = contents.totals()
    if not totals.answered:
        if usable := sum(not entry.held for entry in contents.in_use):
            return (
                f"The agent can reuse {counted(usable, 'answer')}, or pay {cost:g} for a new one."
            )
        return f"The library is empty, so the agent will pay {cost:g} for its first answer."
    asked, reused = counted(totals.answered, "question"), totals.answered - totals.bought
    if not reused:
        return f"After {asked}, the agent has saved nothing yet: every answer was bought."
    share = percent(reused / totals.answered)
    sentence = f"After {asked}, the agent has reused {share} of the time, saving "
    misfits = f", but {counted(totals.misfits, 'reused answer')} did not fit"
    return f"{sentence}{figure(totals.saved)}{misfits if totals.misfits else ''}."


def is_weak(exchange: Exchange) -> bool:
    return not exchange.is_repeat and (exchange.why.estimate or 0) > WEAK_MATCH


def provenance(entry: Entry) -> str:
    match entry.origin:
        case "model":
            tokens = f", in {counted(entry.tokens, 'token')}" if entry.tokens else ""
            return f"Written for this question by {quoted(entry.detail)}{tokens}."
        case "lookup":
            return f"Looked up in the data set, where it was written for {quoted(entry.detail)}"
    return "Written for this question by a person."


def reason(exchange: Exchange) -> str:
    why = exchange.why
    if exchange.is_repeat:
        return "This very question is in the library, and is never bought twice."
    if exchange.reused and (exchange.bought or exchange.waiting):
        return f"The answer written for {quoted(exchange.reused.question)} did not fit."
    if exchange.best is None or why.ucb is None:
        return "The library had nothing to reuse."
    if why.cost == 0 and why.create:
        return "New answers are free (c = 0), so the agent always takes one."
    best = f"The best entry, {quoted(exchange.best.question)}," if why.create else "It"
    risk = f"{best} could have a mismatch of up to {max(why.ucb, 0):.2f}"
    rule = RULES.get(why.rule)  # a later release may have written the library
    return f"{risk}, and {rule.justify(why)}" if rule else f"{risk}."
