"""The Ask page's controls: who answers, how the agent decides, and the guardrails."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import streamlit as st

from gaset.live import arguments
from gaset.live.background import Background, lookup_of
from gaset.live.chat import Chat, Choices
from gaset.live.guardrails.presets import PRESETS, preset_for
from gaset.live.serving import AGES, SIMULATED_ONLY, preset_in_use
from gaset.rules import FILES, RULES
from gaset.settings import RULE_LABELS, Settings
from gaset.settings.parameters import SWITCH, Choice, Number
from gaset.settings.sources import SOURCES
from gaset.style.formatting import counted, exactly
from gaset_io.errors import InputError
from gaset_io.oracles import Answer, LanguageModel, Lookup, Oracle
from gaset_ui.ask.access import Access
from gaset_ui.shared import api_key, controls, embedding, language_model, sources, state, widgets

ORACLES = {"person": "A person", "model": "A language model", "lookup": "A lookup in the data"}


class Sidebar:
    """The agent's controls come at once, so that they are there even if the library is refused."""

    def __init__(self, settings: Settings, is_safe: bool) -> None:
        self._source = settings.source
        with st.sidebar:
            self._oracle = st.container()
            _rule(settings, is_safe)
            self._guardrails = st.expander("Guardrails")
            with st.expander("More"):
                controls.source(settings)
                embedding.embedder_controls(settings)
                more = () if is_safe else RULES[settings.rule].more_settings
                controls.draw(*(name for name in more if name not in SIMULATED_ONLY), "seed")

    def choices(self, chat: Chat, background: Background, access: Access) -> Choices:
        contents, usual_preset = chat.library.contents, "health"
        prompts = {entry.prompt for entry in contents.in_use}
        if access.guest:  # the owner's, or they would miss the owner's answers
            usual_preset = preset_in_use(contents) or preset_for(self._source, prompts)
        elif st.session_state.get("ask-preset-follows"):
            state.set_url_value("preset", preset_for(self._source, prompts))
        with self._guardrails:
            name = st.segmented_control(
                "Preset",
                list(PRESETS),
                format_func=lambda name: PRESETS[name].label,
                required=True,
                width="stretch",
                disabled=access.guest,
                help="Health checks each message for signs of an emergency, and is stricter about "
                "near misses.",
                **_in_url("preset", Choice(tuple(PRESETS)), usual_preset, fixed=access.guest),
            )
            prompt = _prompt(chat, name, access)
            hold = st.toggle(
                "Hold new answers for approval",
                disabled=access.guest,
                help="The person who asked sees a new answer, but it is not reused until it is "
                "approved in the library below.",
                **_in_url("hold", SWITCH, access.must_hold, fixed=access.guest),
            )
            days = st.number_input(
                "Buy an answer again after (days)",
                AGES.low,
                AGES.high,
                None,
                step=1.0,
                format="%g",
                placeholder="Never",
                disabled=access.guest,
                help="An older entry is not reused. Editing an entry makes it new again.",
                **_in_url("max_age", AGES, None, fixed=access.guest),
            )
        assistant = chat.assistant
        assistant.preset, assistant.prompt, assistant.hold = name, prompt, hold
        assistant.is_for_a_guest = access.guest
        if access.guest:  # whatever the prompt, no guest goes without the check for emergencies
            assistant.preset = "health"
        assistant.max_age = None if days is None else timedelta(days=days)
        with self._oracle:
            usual = "model" if api_key.current_key() else "person"
            kind = st.selectbox(
                "New answers come from",
                list(ORACLES),
                format_func=ORACLES.__getitem__,
                **_in_url("oracle", Choice(tuple(ORACLES)), usual),
            )
            oracle: Oracle | None = None
            if kind == "lookup":
                oracle = lookup_in(background, chat, access) or _NoAnswers(access.guest)
                if SOURCES[self._source].kind == "sample":
                    st.caption(
                        "The sample’s answers are made up, and are reused only with this lookup."
                    )
            assistant.oracle = arguments.oracle(oracle)
            model, judges = _model(prompt, is_oracle=kind == "model")
        return Choices(model if kind == "model" else oracle, model if judges else None)

    def show_usage(self) -> None:
        meter = language_model.meter()
        if meter.calls or st.session_state["ask-oracle"] == "model":
            self._oracle.caption(
                f"This visit: {meter.calls:,} of {counted(meter.cap, 'call')}, "
                f"{counted(meter.tokens, 'token')}."
            )


def _rule(settings: Settings, is_safe: bool) -> None:
    def choose(rule: str) -> None:
        state.change(rule=rule)
        state.set_url_value("safe", False)

    rule = RULES[settings.rule]
    with st.container(gap="xsmall"):
        st.segmented_control(
            "Rule",
            [key for key in RULES if key not in FILES],
            format_func=RULE_LABELS.__getitem__,
            required=True,
            width="stretch",
            help=" ".join(each.summary for each in RULES.values()),
            **widgets.bound("control-rule", settings.rule, choose),
        )
        if rule.caveat(settings) and not is_safe:
            st.caption(rule.caveat(settings))
    with st.container(gap="xsmall"):
        st.toggle("Safe settings", **_in_url("safe", SWITCH, True))
        st.caption(
            f"It keeps to {exactly(settings.max_wrong)} wrong, after a head start. It pays for a "
            "near miss, such as a question with one thing, person or number changed."
            if is_safe
            else "The rule alone decides, so it may serve a misfit."
        )
    if not is_safe:
        controls.draw(*rule.main_settings[:1])
        if warning := rule.live_warning(settings):
            st.caption(warning)
        controls.draw(*rule.main_settings[1:])


@dataclass(frozen=True)
class _NoAnswers:
    is_guest: bool

    def answer(self, question: str) -> Answer:
        raise InputError(
            "The loaded data has no answers to look up, or is not embedded yet."
            + " In a shared library, nothing is looked up in your own file." * self.is_guest
            + " Choose other questions under More, or let a person answer."
        )


def lookup_in(background: Background, chat: Chat, access: Access) -> Lookup | None:
    """A guest's upload is theirs alone, and what is looked up would be served to others."""
    source = background.source
    is_private = access.guest and sources.shown(st.session_state["settings"])[1] is not None
    if background.vectors is None or source.basis != "answers" or is_private:
        return None
    return lookup_of(source, background.vectors, chat.library)


def _model(prompt: str, is_oracle: bool) -> tuple[LanguageModel, bool]:
    """The model, and whether it is to judge."""
    needs_key = is_oracle and not api_key.current_key()
    if needs_key:
        api_key.key_field("ask")
    with st.expander("Language model"):
        if not needs_key:
            api_key.key_field("ask")
        model = language_model.fields(prompt)
        judges = st.toggle(
            "Let it judge reused answers",
            key="ask-judge",
            persist_state="session",
            help="It gives a thumb to each reused answer, which you can change. Each is one call.",
        )
    return model, judges


def _prompt(chat: Chat, preset: str, access: Access) -> str:
    usual = PRESETS[preset].prompt
    saved, key = chat.library.contents.prompts.get(preset, usual), f"ask-prompt-{preset}"

    def save(text: str | None = None) -> None:
        st.session_state[key] = (text or st.session_state[key]).strip() or usual
        chat.queue(chat.library.set_prompt, preset, st.session_state[key])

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


def _in_url(
    name: str, allowed: Choice | Number, default: object, fixed: bool = False
) -> dict[str, Any]:
    """A widget's arguments that keep it in step with one of this page's URL parameters."""

    def choose(value: object) -> None:
        state.set_url_value(name, value)
        st.session_state.pop(f"ask-{name}-follows", None)

    value = default if fixed else state.url_value(name, allowed, default)
    return widgets.bound(f"ask-{name}", value, choose)
