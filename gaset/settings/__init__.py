"""Everything that determines a run. A field's name is its URL parameter and its flag."""

from collections import ChainMap
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from gaset.settings.parameters import SWITCH, Choice, Number, Parameter, as_text
from gaset.settings.sources import SOURCES
from gaset_core.estimators import ESTIMATORS
from gaset_core.estimators.quadratic import MAX_DIMENSION
from gaset_core.synthetic import SHAPES
from gaset_io.embedders import EMBEDDERS, UNNAMED
from gaset_io.errors import InputError, quoted

COSTS = (
    *(0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1),
    *(1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 15, 20, 30, 50, 70, 100),
)
ALPHAS = (0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10)
BUDGETS = (0, 0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5)
HUNDREDTHS = tuple(step / 100 for step in range(101))
MOST_QUESTIONS = 20_000

# On the buttons. Each has a record of the same key in gaset/rules/, which adds users' own rules.
RULE_LABELS = {"paper": "Paper’s agent", "lookahead": "Look-ahead", "budget": "Error budget"}
_SHAPES = {shape: shape.title() for shape in SHAPES} | {"shifting": "Clusters that shift half-way"}
_BASELINES = {
    "matched": "Fixed-p, paying as often",
    "fixed": "Fixed-p, set by hand",
    "threshold": "Threshold, set by hand",
    "best": "Best threshold, in hindsight",
}
_ESTIMATORS = ChainMap[str, Any](ESTIMATORS, {"auto": "Automatic"})
_ORDERS = {
    "shuffled": "Shuffled",
    "file": "As in the file",
    "time": "By the time column",
    "shift": "New topics half-way",
}
_STARTS = {"random": "The FAQ, or else at random", "kmeans": "One for each k-means cluster"}


def setting(default: object, *arguments: Any, **more: Any) -> Any:
    """A field of `Settings`. The other arguments are those of `Parameter`."""
    return field(default=default, metadata={"parameter": Parameter(*arguments, **more)})


@dataclass(frozen=True)
class Settings:
    """A link leaves out what is at its default, so changing a default changes old links."""

    source: str = setting("maternal", Choice(SOURCES), "Questions", "")
    cost: float = setting(
        2.0,
        Number(0.0, 100.0),
        "Cost of a new answer (c)",
        "cost of a new answer, c",
        "In units of mismatch. On text, a wholly unrelated answer has a mismatch of about 1, so "
        "c = 2 means that a new answer costs as much as two of those.",
        stops=COSTS,
    )
    alpha: float = setting(
        0.1,
        Number(0.0, 100.0),
        "Caution (α)",
        "caution, which widens the bounds",
        "How far the agent’s bounds reach either side of its estimate. The lower bound picks the "
        "entry to reuse; the upper bound decides whether to pay instead.",
        stops=ALPHAS,
    )
    baseline: str = setting(
        "matched",
        Choice(ChainMap(RULE_LABELS, _BASELINES)),
        "Compare with",
        "fixed-p with as many new answers, fixed-p at --p, a cosine --threshold, the best "
        "threshold in hindsight, or another rule, which may be a FILE.py",
        "Fixed-p pays at random, whatever the question. A threshold pays when no stored question "
        "is near, as a semantic cache does. Otherwise both reuse the nearest entry. Another rule "
        "runs at the same settings.",
    )
    p: float = setting(
        0.1,
        Number(0.0, 1.0),
        "Chance of a new answer (p)",
        "the fixed baseline's chance of paying; implies --baseline fixed",
        stops=HUNDREDTHS,
    )
    threshold: float = setting(
        0.5,
        Number(0.0, 2.0),
        "Pay beyond this distance",
        "the cosine distance beyond which to pay; implies --baseline threshold",
        stops=HUNDREDTHS,
    )
    estimator: str = setting(
        "auto",
        Choice(_ESTIMATORS),
        "Estimator",
        "of the paper's rule; auto is quadratic on synthetic streams, else calibrated",
        "How the agent predicts mismatch. Automatic is quadratic on synthetic streams, and "
        "calibrated on the rest.",
    )
    learn: bool = setting(
        False,
        SWITCH,
        "Learn from new answers",
        "the paper's rule learns from new answers too",
        "The paper’s agent learns only when it reuses. A paid answer also shows, for free, how "
        "well the stored ones would have done.",
    )
    ridge: float = setting(
        1.0,
        Number(0.001, 1000.0),
        "Strength of the prior (λ)",
        "strength of the estimator's prior, lambda",
        step=0.5,
    )
    seed: int = setting(0, Number(0, 2**32 - 1), "Seed", "fixes the stream and the coins")
    length: int = setting(
        2000,
        Number(1, MOST_QUESTIONS),
        "Length (most questions)",
        "the most questions to run",
        step=500,
    )
    starters: int | None = setting(
        None,
        Number(0, 1000),
        "Starting entries",
        "starting entries; by default 12, 32 on medquad, and 1 on synthetic streams",
    )
    order: str = setting("shuffled", Choice(_ORDERS), "Order", "order of arrival")
    shape: str = setting("ball", Choice(_SHAPES), "Shape", "of a synthetic stream")
    dimension: int = setting(2, Number(2, MAX_DIMENSION), "Dimension", "of a synthetic stream")
    noise: float = setting(
        0.05,
        Number(0.0, 1.0),
        "Noise (σ)",
        "standard deviation of a synthetic stream's feedback",
        step=0.01,
    )
    map: str = setting("auto", Choice({"auto": "", "pca": "PCA", "tsne": "t-SNE"}), "Map", "")
    rule: str = setting(
        "paper", Choice(RULE_LABELS), "Rule", "how the agent decides when to pay; may be a FILE.py"
    )
    horizon: bool = setting(
        True, SWITCH, "Knows how many questions will come", "look-ahead is told the stream's length"
    )
    feedback: float = setting(
        1.0,
        Number(0.0, 1.0),
        "Share of reuses with feedback",
        "the share of reuses that get feedback",
        "Most people never say how well an answer did. At 0, no reuse teaches the agent anything.",
        stops=HUNDREDTHS[::5],
    )
    embedder: str = setting(UNNAMED, Choice(EMBEDDERS), "Embedder", "what turns text into vectors")
    start: str = setting(
        "auto",
        Choice({"auto": "", **_STARTS}),
        "Which entries start",
        "how the starting entries are chosen; auto is kmeans on medquad, else random",
    )
    epoch: int = setting(
        0,
        Number(0, 1000),
        "Trial (another shuffle)",
        "another shuffle of the same rows, with other coins",
    )
    tolerance: float = setting(
        0.1,
        Number(0.0, 100.0),
        "Wrong above a mismatch of",
        "the tolerance: a reuse with a higher mismatch is wrong",
        "The tolerance. A reused answer counts as wrong when its mismatch is above this.",
        stops=HUNDREDTHS,
    )
    max_wrong: float = setting(
        0.05,
        Number(0.0, 1.0),
        "Limit on wrong answers",
        "the error budget: the share of all questions that may get a wrong answer",
        "The error budget: the share of all questions that may get a wrong answer.",
        stops=BUDGETS,
    )
    compare_by: str = setting(
        "auto",
        Choice({"auto": "", "meaning": "Their meaning", "words": "Their words"}),
        "Compare answers by",
        "how two answers are compared; auto is meaning, but savings takes words for long answers "
        "unless a tolerance is named",
        "Meaning needs the embedder, which is slow on long answers. Words are compared at once, "
        "and need a higher tolerance.",
    )
    visitors: int = setting(
        0,
        Number(0, MOST_QUESTIONS),
        "Simulated visitors",
        "replace the questions with this many simulated ones, about the data's entries",
        "People who ask about the data’s entries in their own words, some entries far more often "
        "than others. At 0, the data’s own rows arrive.",
        step=500,
    )
    wording: str = setting(
        "typical",
        Choice({"close": "Close", "typical": "Typical", "loose": "Loose"}),
        "Their wording",
        "how far a simulated visitor's wording strays from the entry's",
    )
    vectors_of: str = setting(
        "auto",
        Choice({"auto": "Automatic", "questions": "Questions", "pairs": "Questions and answers"}),
        "Vectors of",
        "what a file's one vector a row was made from; with pairs, questions are matched on their "
        "own text. auto finds out",
        "What the file’s vectors were made from. One that holds the answer too would give it away, "
        "so the question’s own text is then embedded in its place.",
    )

    def __post_init__(self) -> None:
        for name, parameter in PARAMETERS.items():
            allowed, value = parameter.allowed, getattr(self, name)
            if isinstance(allowed, Choice) and value not in allowed.options:
                raise InputError(f"{name} must be {allowed.expected}, not {quoted(value)}.")

    def only(self, names: Iterable[str]) -> "Settings":
        """With all the others at their defaults, so that a change to those loses no work."""
        return Settings(**{name: getattr(self, name) for name in names})

    @property
    def coin_seed(self) -> int:
        """Each epoch has its own coins, and shares none with another seed."""
        return self.seed + (self.epoch << 32)

    @property
    def starts_by(self) -> str:
        return SOURCES[self.source].start if self.start == "auto" else self.start

    @property
    def starting_entries(self) -> int:
        return SOURCES[self.source].starters if self.starters is None else self.starters

    @property
    def projection(self) -> str:
        return SOURCES[self.source].map if self.map == "auto" else self.map

    @property
    def story(self) -> str:
        return SOURCES[self.source].story


PARAMETERS: dict[str, Parameter] = {f.name: f.metadata["parameter"] for f in fields(Settings)}


def parse(name: str, text: str, allowed: Number | Choice | None = None) -> Any:
    """`allowed` is for a value that is not one of the settings."""
    allowed = allowed or PARAMETERS[name].allowed
    value = allowed.parse(text)
    if value is None:
        raise InputError(f"{name} must be {allowed.expected}, not {quoted(text)}.")
    return value


def fell_back(error: InputError) -> str:
    return f"In this link, {error} The default is used instead."


def from_query(query: Mapping[str, str]) -> tuple[Settings, list[str]]:
    """The settings in a URL, and a notice for each value that fell back to its default."""
    values, notices = {}, []
    for name in PARAMETERS:
        if name in query:
            try:
                values[name] = parse(name, query[name])
            except InputError as error:
                notices.append(fell_back(error))
    return Settings(**values), notices


def to_query(settings: Settings) -> dict[str, str]:
    defaults = asdict(Settings())
    return {
        name: as_text(value) for name, value in asdict(settings).items() if value != defaults[name]
    }
