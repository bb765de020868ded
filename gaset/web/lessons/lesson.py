"""What a lesson is made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from gaset.settings import Settings


@dataclass(frozen=True)
class Frame:
    """What the page shows at one stop of the control. Only `picture` is markup."""

    stop: str
    picture: str
    finding: str
    detail: str
    settings: Settings  # the run that the Playground opens
    link: str = "Open this run in the Playground"


@dataclass(frozen=True)
class Control:
    """A lesson's one control, with a frame for each of its positions."""

    kind: str  # "slider", "timeline" (a slider that can play), "choice" or "game"
    label: str
    frames: Callable[[], list[Frame]]
    start: int = 0


@dataclass(frozen=True)
class Lesson:
    """One step of the tour: its text, its control and its formula."""

    title: str
    text: str  # markup
    task: str
    words: Mapping[str, str]  # the terms that it brings in
    formula: str  # Markdown, with LaTeX between dollar signs
    control: Control
