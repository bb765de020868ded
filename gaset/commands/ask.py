"""`gaset ask`: put one question to a saved library."""

import argparse
import sys
from datetime import timedelta
from pathlib import Path
from typing import Any

from gaset.commands import options, source_options
from gaset.live import serving, words
from gaset.live.arguments import setting_names
from gaset.live.assistant import Assistant, Reply
from gaset.live.background import lookup_of
from gaset.live.guardrails.presets import DISCLAIMER, PRESETS
from gaset.live.library import Library, embedder_kind, usual_path
from gaset.runs.loading import load_source
from gaset.settings import MOST_QUESTIONS, Settings, parse
from gaset.settings.parameters import Number
from gaset_io import openai_client
from gaset_io.embedders import UNNAMED, Embedder, make_embedder
from gaset_io.errors import InputError, quoted
from gaset_io.oracles import LanguageModel, Oracle, Person
from gaset_io.oracles.model import default_model

TIMEOUTS = Number(0.01, 3600.0)
TOKENS = Number(1, 1_000_000)
DAYS_IN = {"s": 1 / 86_400, "m": 1 / 1440, "h": 1 / 24, "d": 1}
NUMBERS = ("estimate", "lcb", "ucb", "probability", "risk", "budget_left", "spot_check")


def add_library(parser: argparse.ArgumentParser, meaning: str) -> None:
    parser.add_argument("--library", metavar="FILE", help=meaning)
    options.add_settings(parser, ["embedder"])


def path_and_embedder(arguments: argparse.Namespace) -> tuple[Path, Embedder]:
    kind = options.given_settings(arguments).get("embedder", UNNAMED)
    path = usual_path(make_embedder(kind)) if arguments.library is None else Path(arguments.library)
    return path, source_options.chosen_embedder(embedder_kind(kind, path), arguments)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "With no option of a rule, it keeps to 5% wrong by the safe settings. With any, it "
        "follows that rule alone, and the defaults above apply."
    )
    add = parser.add_argument
    add("question", metavar="QUESTION")
    add_library(parser, "made if need be (default: the Ask page's)")
    options.add_settings(parser, setting_names())
    add(
        "--oracle",
        choices=("model", "person", "lookup"),
        help="who writes a new answer (default: model if OPENAI_API_KEY is set, else person)",
    )
    add("--answer", metavar="TEXT", help="a person's answer, should one be needed")
    add("--data", metavar="SOURCE", help="where to look a new answer up (default maternal)")
    add("--model", default=default_model(), help="the language model (default %(default)s)")
    add("--timeout", metavar="SECONDS", help="how long to wait for the model (default 60)")
    add("--max-tokens", metavar="N", help="the most tokens of one reply (default 4,000)")
    add("--preset", choices=list(PRESETS), default="health", help="guardrails (default health)")
    add("--prompt", metavar="TEXT", help="the system prompt, in place of the preset's")
    add("--hold", action="store_true", help="do not reuse a new answer until it is approved")
    add("--judge", action="store_true", help="have the model rate a reused answer")
    add("--new", action="store_true", help="buy a new answer, even for an exact repeat")
    add("--max-age", metavar="AGE", help="buy an older answer again: days, or as in 90s, 5m, 12h")
    source_options.add_consent(parser)


def run(arguments: argparse.Namespace) -> None:
    assistant = _assistant(arguments)
    library, model = assistant.library, _model(arguments, assistant.system_prompt)
    assistant.oracle = _oracle(arguments, model, library)
    with source_options.offering_the_fallback(library.embedder):
        reply = assistant.ask(arguments.question, new=arguments.new)

    warnings, exchange = list(reply.warnings), reply.exchange
    if arguments.judge and exchange and not (reply.created or exchange.is_repeat):
        try:
            assistant.set_loss(exchange.id, model.judge(exchange.question, reply.answer), "judge")
        except InputError as error:
            warnings.append(f"The answer was not judged. {error}")
    for warning in warnings:
        options.say(warning, sys.stderr)
    if arguments.json:
        options.show(as_json(reply, assistant) | {"warnings": warnings})
    else:
        options.show(as_text(reply, assistant))
        if PRESETS[assistant.preset].checks_for_emergencies:
            options.say(DISCLAIMER)


def as_json(reply: Reply, assistant: Assistant) -> dict[str, Any]:
    library, wrong = assistant.library, assistant.wrong_share()
    totals = library.contents.totals()
    result = {
        "created": reply.created,
        "answer": reply.answer,
        "library_size": len(library.contents.in_use),
        "spent": totals.spent,
        "saved": totals.saved,
        "emergency": reply.emergency,
        "wrong_share": wrong and wrong._asdict(),
    }
    if not (exchange := reply.exchange) or not (entry := exchange.served):
        return result
    differing = words.differing_words(exchange.question, entry.question)
    return result | {
        "written_for": entry.question,
        "differences": dict(zip(("asked", "written_for"), differing, strict=True)),
        "reason": reply.reason,
        "held": entry.held,
        "tokens": entry.tokens if reply.created else 0,
        "loss": exchange.loss,
        **{name: getattr(exchange.why, name) for name in NUMBERS},
    }


def as_text(reply: Reply, assistant: Assistant) -> str:
    if not (exchange := reply.exchange) or not (entry := exchange.served):
        return f"{reply.answer}\n\nNothing was stored. If it is not urgent, ask in other words."
    if reply.created:
        origin = f"New answer{', held for approval' * entry.held}. {words.provenance(entry)}"
    else:
        origin = f"Reused. Written for {quoted(entry.question)}"
        if words.is_weak(exchange) or exchange.loss:
            origin += " It may not fit: add --new to buy another."
        differing = words.differing_words(exchange.question, entry.question)
        for place, parts in zip(("in your question", "in that one"), differing, strict=True):
            origin += f"\nOnly {place}: {', '.join(map(quoted, parts))}" * bool(parts)
    summary = words.finding(assistant.library.contents, assistant.settings, assistant.scope())
    limit = words.against_the_limit(assistant.standing())
    return f"{reply.answer}\n\n{origin}\nWhy? {reply.reason}\n{summary} {limit}".rstrip()


def _assistant(arguments: argparse.Namespace) -> Assistant:
    given = serving.with_implied_rule(options.given_settings(arguments))
    given.pop("embedder", None)
    if serving.names_a_rule(given):
        given.setdefault("rule", Settings.rule)
    path, embedder = path_and_embedder(arguments)
    return Assistant(
        path,
        preset=arguments.preset,
        prompt=arguments.prompt,
        max_age=None if arguments.max_age is None else _age(arguments.max_age),
        hold=arguments.hold,
        embedder=embedder,
        **given,
    )


def _age(text: str) -> timedelta:
    number, unit = (text[:-1], text[-1]) if text[-1:] in DAYS_IN else (text, "d")
    if (value := serving.AGES.parse(number)) is None:
        raise InputError(
            f"--max-age must be a number of days, or as in 90s, 5m or 12h, not {quoted(text)}."
        )
    return timedelta(days=value * DAYS_IN[unit])


def _model(arguments: argparse.Namespace, prompt: str) -> LanguageModel:
    timeout = None if arguments.timeout is None else parse("timeout", arguments.timeout, TIMEOUTS)
    cap = (
        None if arguments.max_tokens is None else parse("max-tokens", arguments.max_tokens, TOKENS)
    )
    key = openai_client.environment_key()
    return LanguageModel(key, arguments.model, prompt, timeout=timeout, max_tokens=cap)


def _oracle(arguments: argparse.Namespace, model: LanguageModel, library: Library) -> Oracle:
    kind = arguments.oracle
    for option, implied in (("answer", "person"), ("data", "lookup")):
        if vars(arguments)[option] is not None:
            if kind not in (None, implied):
                raise InputError(f"--{option} goes with the {implied} oracle only. Leave it out.")
            kind = implied
    if kind == "lookup":
        return _lookup(arguments.data or Settings.source, library)
    if kind == "model" or (kind is None and model.key):
        return model
    return Person(_at_the_terminal if arguments.answer is None else lambda _: arguments.answer)


def _lookup(name: str, library: Library) -> Oracle:
    name, upload = source_options.find_source([name])
    settings = Settings(source=name, length=MOST_QUESTIONS)
    source = load_source(settings, upload, options.show_progress, embedder=library.embedder)
    if name == "synthetic" or source.basis != "answers":
        raise InputError("That data has no answers to look up. Give --data a source that has.")
    vectors = source.questions_by(library.embedder, options.show_progress)
    return lookup_of(source, vectors, library)


def _at_the_terminal(question: str) -> str:
    if not (sys.stdin and sys.stdin.isatty()):
        raise InputError(
            "This question needs a new answer. Set OPENAI_API_KEY, give --answer TEXT, or add "
            "--oracle lookup."
        )
    options.say("This question needs a new answer. Type it, then Enter:", sys.stderr)
    return sys.stdin.readline()
