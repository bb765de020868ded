"""The Ask page's controls: who answers, how the agent decides, and the guardrails."""

from typing import Any

import streamlit as st

from gaset_io.errors import InputError
from gaset_io.guardrails.presets import PRESETS
from gaset_io.openai_client import TIMEOUT_SECONDS
from gaset_io.oracles import Answer, LanguageModel, Lookup, Meter, Oracle
from gaset_io.oracles.model import default_model
from gaset_ui import controls, keys, sources, state, widgets
from gaset_ui.ask.access import Access, hosts_meter
from gaset_ui.ask.atlas import Atlas
from gaset_ui.ask.desk import Choices, Desk
from gaset_ui.settings import Choice, Settings
from gaset_ui.verdict import counted, percent

ORACLES = {"person": "A person", "model": "A language model", "lookup": "A lookup in the data"}
CALLS = 25
SWITCH = Choice((False, True))


class Sidebar:
    """The agent's controls come at once, so that they are there even if the library is refused."""

    def __init__(self, settings: Settings) -> None:
        with st.sidebar:
            self._oracle = st.container()
            controls.rule(settings)
            controls.cost(settings)
            if settings.cost > 1:
                when = f"{percent(1 - 1 / settings.cost)} of the time"
                if settings.rule == "lookahead":
                    when = "unless it expects more like it"
                st.caption(
                    f"At this cost, even a sure misfit is reused {when}. Lower c to buy more."
                )
            controls.alpha(settings)
            self._guardrails = st.expander("Guardrails")
            with st.expander("More"):
                controls.source(settings)
                sources.embedder_controls(settings)
                if settings.rule == "paper":
                    widgets.toggle("Learn from new answers", "learn", settings.learn)
                widgets.number("Seed", "seed", settings.seed)

    def choices(self, desk: Desk, atlas: Atlas, access: Access) -> Choices:
        with self._guardrails:
            name = st.segmented_control(
                "Preset",
                list(PRESETS),
                format_func=lambda name: PRESETS[name].label,
                required=True,
                width="stretch",
                disabled=access.guest,
                help="Health checks each message for signs of an emergency. General does not.",
                **_in_url("preset", Choice(tuple(PRESETS)), "health", fixed=access.guest),
            )
            prompt = _prompt(desk, name, access)
            hold = st.toggle(
                "Hold new answers for approval",
                disabled=access.guest,
                help="The person who asked sees a new answer, but it is not reused until it is "
                "approved in the library below.",
                **_in_url("hold", SWITCH, access.must_hold, fixed=access.guest),
            )
        with self._oracle:
            usual = "model" if keys.current_key() else "person"
            kind = st.selectbox(
                "New answers come from",
                list(ORACLES),
                format_func=ORACLES.__getitem__,
                **_in_url("oracle", Choice(tuple(ORACLES)), usual),
            )
            oracle: Oracle | None = None
            if kind == "lookup":
                oracle = lookup_in(atlas, desk) or _NoAnswers()
            model, judges = _model(prompt, access, is_oracle=kind == "model")
        return Choices(
            PRESETS[name], model if kind == "model" else oracle, model if judges else None, hold
        )

    def show_usage(self) -> None:
        meter = _meter()
        if meter.calls or st.session_state["ask-oracle"] == "model":
            self._oracle.caption(
                f"This visit: {meter.calls:,} of {counted(meter.cap, 'call')}, "
                f"{counted(meter.tokens, 'token')}."
            )


class _NoAnswers:
    def answer(self, question: str) -> Answer:
        raise InputError(
            "The loaded data has no answers to look up, or is not embedded yet. Choose other "
            "questions under More, or let a person answer."
        )


def lookup_in(atlas: Atlas, desk: Desk) -> Lookup | None:
    source = atlas.source
    if atlas.vectors is None or source.basis != "answers":
        return None
    return Lookup(source.questions, source.answers, atlas.vectors, desk.library.embed)


def _model(prompt: str, access: Access, is_oracle: bool) -> tuple[LanguageModel, bool]:
    """The model, and whether it is to judge."""
    meter, needs_key = _meter(), is_oracle and not keys.current_key()
    if needs_key:
        keys.key_field("ask")
    with st.expander("Language model"):
        if not needs_key:
            keys.key_field("ask")
        name = st.text_input(
            "Model",
            default_model(),
            max_chars=200,
            key="ask-model",
            persist_state="session",
            disabled=access.borrows_key,
        )
        meter.cap = st.number_input(
            "Stop after this many calls", 0, 100_000, CALLS, key="ask-cap", persist_state="session"
        )
        timeout = st.number_input(
            "Seconds to wait", 1, 600, int(TIMEOUT_SECONDS), key="ask-wait", persist_state="session"
        )
        judges = st.toggle(
            "Let it judge reused answers",
            key="ask-judge",
            persist_state="session",
            help="It gives a thumb to each reused answer, which you can change. Each is one call.",
        )
    name = default_model() if access.borrows_key else name.strip() or default_model()
    meters = [meter, hosts_meter()] if access.borrows_key else [meter]
    return LanguageModel(keys.current_key(), name, prompt, meters, timeout), judges


def _meter() -> Meter:
    meter: Meter = st.session_state.setdefault("ask-meter", Meter(CALLS))
    return meter


def _prompt(desk: Desk, preset: str, access: Access) -> str:
    usual = PRESETS[preset].prompt
    saved, key = desk.library.contents.prompts.get(preset, usual), f"ask-prompt-{preset}"

    def save(text: str | None = None) -> None:
        st.session_state[key] = (text or st.session_state[key]).strip() or usual
        desk.queue(desk.library.set_prompt, preset, st.session_state[key])

    if access.guest or key not in st.session_state:
        st.session_state[key] = saved
    prompt = st.text_area(
        "System prompt",
        height=220,
        key=key,
        on_change=save,
        disabled=access.guest,
        help="What the language model is told before each question. It is kept with the library.",
    )
    if prompt != usual and not access.guest:
        st.button("Restore the usual prompt", type="tertiary", on_click=save, args=(usual,))
    return prompt


def _in_url(name: str, allowed: Choice, default: object, fixed: bool = False) -> dict[str, Any]:
    """A widget's arguments that keep it in step with one of this page's URL parameters."""
    key = f"ask-{name}"
    value = default if fixed else state.url_value(name, allowed, default)
    if st.session_state.get(key) != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: state.set_url_value(name, st.session_state[key])}
