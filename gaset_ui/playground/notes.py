"""What the Playground says around the race: a way out of the trap, and how the run was made."""

import streamlit as st

from gaset.runs import verdict
from gaset.runs.race import Race
from gaset.scoring import tolerance
from gaset.settings import Settings
from gaset.style.story import retold
from gaset_ui.shared import state
from gaset_ui.shared.notices import listed, warn


def offer_cure(race: Race) -> None:
    if not race.is_trapped:
        return
    settings, story = race.settings, race.source.story
    cure: dict[str, float]
    if not race.could_learn_more:
        lower = float(f"{min(Settings.alpha, settings.cost / 10, settings.alpha / 2):.1g}")
        problem = "Still too cautious. At this α, the agent’s bounds stay too wide for c."
        offer, cure = f"Set α to {lower:g}", {"alpha": lower}
    else:
        problem = (
            "Too cautious to learn. Wide bounds make the agent pay, but it learns only when it "
            "reuses, so they stay wide."
        )
        offer, cure = "Learn from new answers too", {"learn": True}
    with st.container(horizontal=True, vertical_alignment="center"):
        warn(retold(problem, story))
        st.button(retold(offer, story), type="primary", on_click=state.change, kwargs=cure)


def about_the_run(race: Race) -> None:
    stream, settings = race.source.stream, race.settings
    facts = [
        f"Questions: {len(stream):,}. Starting entries: {stream.starters:,}.",
        *race.source.remarks,
        tolerance.meaning(race.source, settings.tolerance),
        "Total cost is what the new answers cost, plus mismatch." * (race.cost is not None),
        verdict.sources_of_the_gap(race),
        *race.rule.facts(race.rule.resolve(settings, stream)),
        "This is one run; another seed, under More, gives other numbers.",
        f"The map is a picture only: decisions use all {stream.questions.shape[1]:,} dimensions.",
    ]
    st.subheader("About this run", anchor=False)
    listed(retold(fact, race.source.story) for fact in facts if fact)
    st.caption(
        f"{race.source.credit} The doubly-optimistic rule is from Xu, Jain, Wilder and Singh, "
        "[Online Decision Making with Generative Action Sets](https://arxiv.org/abs/2509.25777), "
        "ICLR 2026. "
        "The calibrated estimator is GASet’s."
    )
