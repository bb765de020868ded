"""`gaset ask`: put one question to a saved library."""

import argparse
import sys
from pathlib import Path
from typing import Any

from gaset.commands import options, source_options
from gaset.live import words
from gaset.live.agent import Emergency, LiveAgent
from gaset.live.contents import Exchange
from gaset.live.guardrails.presets import DISCLAIMER, PRESETS
from gaset.live.library import Library, usual_path
from gaset.live.replay import SIMULATED_ONLY
from gaset.loading import load_source
from gaset.parameters import Number
from gaset.rules import settings_of_rules
from gaset.settings import MOST_QUESTIONS, Settings, parse
from gaset_io import openai_client
from gaset_io.errors import InputError, quoted
from gaset_io.oracles import LanguageModel, Lookup, Oracle, Person
from gaset_io.oracles.model import default_model
from gaset_io.text import checked

TIMEOUTS = Number(0.01, 3600.0)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("question", metavar="QUESTION")
    add("--library", metavar="FILE", help="made if need be (default: the Ask page's)")
    own = (name for name in settings_of_rules() if name not in SIMULATED_ONLY)
    options.add_settings(parser, ["rule", *own, "seed", "embedder"])
    add(
        "--oracle",
        choices=("model", "person", "lookup"),
        help="who writes a new answer (default: model if OPENAI_API_KEY is set, else person)",
    )
    add("--answer", metavar="TEXT", help="a person's answer, should one be needed")
    add("--data", metavar="SOURCE", help="where to look a new answer up (default maternal)")
    add("--model", default=default_model(), help="the language model (default %(default)s)")
    add("--timeout", metavar="SECONDS", help="how long to wait for the model (default 60)")
    add("--preset", choices=list(PRESETS), default="health", help="guardrails (default health)")
    add("--prompt", metavar="TEXT", help="the system prompt, in place of the preset's")
    add("--hold", action="store_true", help="do not reuse a new answer until it is approved")
    add("--judge", action="store_true", help="have the model rate a reused answer")
    add("--new", action="store_true", help="the reused answer does not fit: buy a new one")
    source_options.add_consent(parser)


def run(arguments: argparse.Namespace) -> None:
    settings = Settings(**options.given_settings(arguments))
    embedder = source_options.chosen_embedder(settings.embedder, arguments)
    path = usual_path(embedder) if arguments.library is None else Path(arguments.library)
    library = Library(path, embedder)
    agent, preset = LiveAgent(library, settings), PRESETS[arguments.preset]
    model = _model(arguments, library)
    oracle = _oracle(arguments, model, library)

    with source_options.offering_the_fallback(embedder):
        reply = agent.ask(arguments.question, preset)
    if isinstance(reply, Exchange):
        if arguments.new and reply.reused and not reply.is_repeat:
            agent.reject(reply.id)
        if reply.waiting:
            _buy(agent, reply, oracle, arguments.hold)
        elif arguments.judge and reply.served and not reply.is_repeat:
            try:
                agent.rate(reply.id, model.judge(reply.question, reply.served.answer), "judge")
            except InputError as error:
                library.warnings.append(f"The answer was not judged. {error}")
        if not reply.served:
            raise InputError(
                "This question’s answer is held for approval. Approve it on the Ask page."
            )

    for warning in dict.fromkeys(library.warnings):
        options.say(warning, sys.stderr)
    options.show((as_json if arguments.json else as_text)(reply, library))
    if preset.checks_for_emergencies and not arguments.json:
        options.say(DISCLAIMER)


def as_json(reply: Exchange | Emergency, library: Library) -> dict[str, Any]:
    totals = library.contents.totals()
    result = {
        "library_size": len(library.contents.in_use),
        "spent": totals.spent,
        "saved": totals.saved,
        "emergency": isinstance(reply, Emergency),
    }
    if isinstance(reply, Emergency):
        return {"created": False, "answer": reply.advice, **result}
    assert reply.served
    return {
        "created": reply.bought is not None,
        "answer": reply.served.answer,
        **result,
        "written_for": reply.served.question,
        "reason": words.reason(reply),
        "held": reply.served.held,
        "tokens": reply.bought.tokens if reply.bought else 0,
        "loss": reply.loss,
        **{name: getattr(reply.why, name) for name in ("estimate", "lcb", "ucb", "probability")},
    }


def as_text(reply: Exchange | Emergency, library: Library) -> str:
    if isinstance(reply, Emergency):
        return f"{reply.advice}\n\nNothing was stored. If it is not urgent, ask in other words."
    assert reply.served
    if reply.bought:
        origin = f"New answer{', held for approval' * reply.bought.held}."
        origin += f" {words.provenance(reply.bought)}"
    else:
        origin = f"Reused. Written for {quoted(reply.served.question)}"
        if words.is_weak(reply) or reply.loss:
            origin += " It may not fit: add --new to buy another."
    summary = words.finding(library.contents, reply.why.cost)
    return f"{reply.served.answer}\n\n{origin}\nWhy? {words.reason(reply)}\n{summary}"


def _buy(agent: LiveAgent, exchange: Exchange, oracle: Oracle, hold: bool) -> None:
    try:
        agent.buy(exchange.id, oracle, hold=hold)
    except InputError as error:
        raise InputError(f"{error} No answer was stored; ask again to retry.") from None


def _model(arguments: argparse.Namespace, library: Library) -> LanguageModel:
    prompt = library.contents.prompts.get(arguments.preset, PRESETS[arguments.preset].prompt)
    if arguments.prompt is not None:
        prompt = checked("system prompt", arguments.prompt)
    timeout = None if arguments.timeout is None else parse("timeout", arguments.timeout, TIMEOUTS)
    return LanguageModel(openai_client.environment_key(), arguments.model, prompt, timeout=timeout)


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


def _lookup(name: str, library: Library) -> Lookup:
    name, upload = source_options.find_source([name])
    settings = Settings(source=name, length=MOST_QUESTIONS)
    source = load_source(settings, upload, options.show_progress, embedder=library.embedder)
    if name == "synthetic" or source.basis != "answers":
        raise InputError("That data has no answers to look up. Give --data a source that has.")
    vectors = source.questions_by(library.embedder, options.show_progress)
    return Lookup(source.questions, source.answers, vectors, library.embed)


def _at_the_terminal(question: str) -> str:
    if not (sys.stdin and sys.stdin.isatty()):
        raise InputError(
            "This question needs a new answer. Set OPENAI_API_KEY, give --answer TEXT, or add "
            "--oracle lookup."
        )
    options.say("This question needs a new answer. Type it, then Enter:", sys.stderr)
    return sys.stdin.readline()
