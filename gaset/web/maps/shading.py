"""The decision itself, over the plane: each policy's chance of paying for a question there."""

from contextlib import suppress
from copy import deepcopy
from functools import partial
from typing import NamedTuple

import numpy as np

from gaset.rules import BASELINES, FILES, RULES
from gaset.runs.race import Race, rival_of, run_agent
from gaset.settings import Settings
from gaset_core import FixedProbability, Stream, Threshold, simulate
from gaset_core.geometry import Floats, Keys
from gaset_core.policy import CoinPolicy, Policy
from gaset_io.embed import Progress, no_progress

MOST_PAIRS = 2_000_000  # of a point and an entry, over all frames; about 30 ms of work


class Shading(NamedTuple):
    """`chances[f, i, j]` is for the i-th y and the j-th x, after `counts[f]` questions.

    The points are evenly spaced, from the least to the greatest coordinate in the stream.
    """

    counts: Keys  # (F,); ascending, from 0
    chances: Floats  # (F, N, N)


class Detail(NamedTuple):
    """How finely the shading is sampled, in space and in time."""

    size: int  # points along a side
    frames: int  # at most


# For a policy that weighs all points at once, one at a time, or each on a copy of itself.
FINE, MEDIUM, COARSE = Detail(40, 120), Detail(32, 24), Detail(18, 12)


class Snapshots:
    """Copies of a policy as it runs, so that shading needs no second run.

    The plane changes most at a purchase, and early on, while there is most to learn.
    """

    def __init__(self, length: int, detail: Detail) -> None:
        self.detail, self._length = detail, length
        self._moments = set(np.geomspace(1, length, detail.frames // 3).round().tolist())
        self._spaced: list[tuple[int, Policy]] = []
        self._paid: list[tuple[int, Policy]] = []
        self._entries, self._payments, self._every = 0, 0, 1

    def __call__(self, policy: Policy, done: float) -> None:
        with suppress(TypeError):  # a user's rule may hold what cannot be copied, such as a file
            self._take(policy, done)

    def _take(self, policy: Policy, done: float) -> None:
        count = round(done * self._length)
        has_paid, self._entries = len(policy) > self._entries, len(policy)
        self._payments += has_paid
        if count in self._moments:
            self._spaced.append((count, deepcopy(policy)))
        elif has_paid and self._payments % self._every == 0:
            self._paid.append((count, deepcopy(policy)))
            if len(self._paid) + len(self._moments) >= self.detail.frames:
                self._paid, self._every = self._paid[::2], 2 * self._every

    def frames(self) -> list[tuple[int, Policy]]:
        """By the number of questions so far. A large library leaves time for fewer."""
        frames = sorted(self._spaced + self._paid)
        pairs = self.detail.size**2 * (self._entries + 1) // 2  # in the average frame
        most = min(max(MOST_PAIRS // (pairs or 1), COARSE.frames), len(frames))
        return [frames[place] for place in np.linspace(0, len(frames) - 1, most, dtype=int)]


def snapshots_for(settings: Settings, stream: Stream) -> Snapshots | None:
    """For the agent's run. None unless the map is the very plane in which the policies decide."""
    if (stream.mismatch, stream.questions.shape[1], settings.projection) != ("squared", 2, "pca"):
        return None
    rule = RULES[settings.rule]
    if settings.rule in FILES or not isinstance(rule.build(settings, stream), CoinPolicy):
        return Snapshots(len(stream), COARSE)
    is_quick = rule.resolve(settings, stream).estimator == "quadratic"
    return Snapshots(len(stream), FINE if is_quick else MEDIUM)


def shade(
    race: Race, progress: Progress = no_progress, snapshots: Snapshots | None = None
) -> list[Shading] | None:
    """One for each lane, or None. Without the snapshots of its run, the agent runs again."""
    settings, stream = race.settings, race.source.stream
    if snapshots is None:
        if (snapshots := snapshots_for(settings, stream)) is None:
            return None
        run_agent(settings, stream, progress, snapshots)
    agent = _render(race, race.rule.build(settings, stream), snapshots, progress)
    if race.baseline.record is BASELINES["fixed"]:
        return [agent, _flat(race)]
    if settings.baseline in RULES and (snapshots := snapshots_for(rival_of(settings), stream)):
        run_agent(rival := rival_of(settings), stream, progress, snapshots)
        return [agent, _render(race, RULES[rival.rule].build(rival, stream), snapshots, progress)]
    threshold, snapshots = Threshold(race.baseline.setting), Snapshots(len(stream), MEDIUM)
    simulate(threshold, stream, on_progress=partial(snapshots, threshold))
    return [agent, _render(race, Threshold(race.baseline.setting), snapshots, progress)]


def _render(race: Race, new: Policy, snapshots: Snapshots, progress: Progress) -> Shading:
    size, frames = snapshots.detail.size, snapshots.frames()
    points = _grid(race, size)
    chances = [_at_the_start(race, new).chance_of_paying(points)]
    for _, copy in frames:
        progress(len(chances) / len(frames), "Shading the plane")
        chances.append(copy.chance_of_paying(points))
    counts = np.array([0, *(count for count, _ in frames)])
    return Shading(counts, np.reshape(chances, (-1, size, size)))


def _flat(race: Race) -> Shading:
    """Fixed-p changes only once, if its library starts empty."""
    policy = _at_the_start(race, FixedProbability(race.baseline.setting))
    corners = _grid(race, 2)
    frames = [policy.chance_of_paying(corners)]
    if not len(policy):
        policy.add(race.source.stream.questions[0], race.source.stream.answers[0])
        frames.append(policy.chance_of_paying(corners))
    return Shading(np.arange(len(frames)), np.reshape(frames, (-1, 2, 2)))


def _at_the_start(race: Race, policy: Policy) -> Policy:
    stream = race.source.stream
    policy.describe_answers(stream.mismatch, stream.shared_space)
    for row in range(stream.starters):
        policy.add(stream.questions[row], stream.answers[row])
    return policy


def _grid(race: Race, size: int) -> Floats:
    questions = race.source.stream.questions
    axes = np.linspace(questions.min(axis=0), questions.max(axis=0), size).T
    return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
