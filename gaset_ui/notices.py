"""Messages on the page."""

import re
import time

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from gaset_io.embed import Progress
from gaset_ui import state, verdict
from gaset_ui.race import Race
from gaset_ui.settings import Settings
from gaset_ui.story import retold

SECONDS_BETWEEN_UPDATES = 0.1


def as_markdown(message: str) -> str:
    """Put what `quoted` marked into code spans, the one place where Markdown does nothing."""

    def code(match: re.Match[str]) -> str:
        fence = "`" * (1 + max(map(len, re.findall("`+", match[1])), default=0))
        return f"{fence} {match[1]} {fence}"

    return re.sub("“([^“”]+)”", code, message)


def warn(*messages: str) -> None:
    if messages:
        st.warning(as_markdown(" ".join(messages)), icon=":material/warning:")


def fail(message: str) -> None:
    st.error(as_markdown(message), icon=":material/error:")


def show_pending(keep: bool = False) -> None:
    """`keep` is for a run that will end by running the page again."""
    for level, message in st.session_state.get("notices", []):
        (fail if level == "error" else warn)(message)
    if not keep:
        st.session_state["notices"] = []


def progress_bar(slot: DeltaGenerator, after: float = 0) -> Progress:
    """Drawing the bar is also what lets Streamlit stop a run whose settings have changed."""
    due = time.monotonic() + after

    def show(share: float, doing: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            slot.progress(share, doing)
            due = time.monotonic() + SECONDS_BETWEEN_UPDATES

    return show


def offer_cure(race: Race) -> None:
    if not verdict.is_trapped(race):
        return
    trace, settings = race.agent.trace, race.settings
    paid = f"It paid for {trace.created:,} of {verdict.counted(len(trace), 'answer')}."
    cure: dict[str, float]
    if race.learns_from_creation:
        lower = float(f"{min(Settings.alpha, settings.cost / 10, settings.alpha / 2):.1g}")
        problem = f"**Still too cautious.** {paid} At this α, its bounds stay too wide for c."
        offer, cure = f"Set α to {lower:g}", {"alpha": lower}
    else:
        problem = (
            f"**Too cautious to learn.** {paid} With α this high for c, wide bounds make the "
            "agent create. But it learns only when it reuses, so they stay wide."
        )
        offer, cure = "Learn from new answers too", {"learn": True}
    message, button = st.columns([3, 1], vertical_alignment="center")
    with message:
        warn(retold(problem, race.source.story))
    button.button(
        retold(offer, race.source.story),
        type="primary",
        width="stretch",
        wrap=True,
        on_click=state.change,
        kwargs=cure,
    )


def about_the_run(race: Race) -> None:
    stream, settings = race.source.stream, race.settings
    learning = ", and learns from new answers too" if race.learns_from_creation else ""
    facts = [
        f"Questions: {len(stream):,}. Starting entries: {stream.starters:,}.",
        *race.source.remarks,
        "Total cost is what the new answers cost, plus mismatch.",
        f"The agent uses the {race.estimator.replace('_', ' ')} estimator{learning}.",
    ]
    if settings.rule == "lookahead":
        told = "is" if settings.horizon else "is not"
        facts.append(
            "Look-ahead is GASet’s extension, and has no regret proof. It pays when the upper "
            "bound on the mismatch now, plus the saving that it expects later, exceeds c. It "
            f"{told} told how many questions will come."
        )
    if settings.feedback < 1:
        facts.append(f"A reuse gets feedback with a chance of {settings.feedback:.0%}.")
    facts += [
        "This is one run; another seed, under More, gives other numbers.",
        f"The map is a picture only: decisions use all {stream.questions.shape[1]:,} dimensions.",
    ]
    st.subheader("About this run", anchor=False)
    st.markdown(as_markdown(retold("\n".join(f"- {fact}" for fact in facts), race.source.story)))
    st.caption(
        f"{race.source.credit} The doubly-optimistic rule is from Xu, Jain, Wilder and Singh, "
        "[Online Decision Making with Generative Action Sets](https://arxiv.org/abs/2509.25777). "
        "The calibrated estimator is GASet’s."
    )
