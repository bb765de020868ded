"""What every policy has in common: a library, a coin, and the calls that drive it."""

import pickle
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field, fields

import numpy as np
from numpy.typing import ArrayLike

from gaset_core import checks
from gaset_core.estimators.base import Prediction
from gaset_core.geometry import Floats
from gaset_core.library import Keeps, Library


@dataclass(frozen=True, eq=False)
class Decision:
    """What a policy chose for one question. It stays valid after later decisions.

    Attributes:
        create: Whether to pay for a new answer.
        probability: The chance that it had of doing so.
        key: The best entry, also when the policy creates. None if the library is empty.
        estimate, lcb, ucb: That entry's mismatch and its bounds, unclipped, or None. A baseline
            gives the cosine distance for all three.
        saving: From `Lookahead`, what a new entry is expected to save on later questions.
        risk: From `ErrorBudget`, as are the rest: the chance that the best entry is wrong.
        risk_limit: It reuses up to this risk.
        budget_left: How many more wrong answers it can afford. A reuse needs 1 or more.
        spot_check: Whether it creates though both of those allow a reuse.

    >>> policy = Threshold(0.2)
    >>> key = policy.add(question=[1, 0], answer=[1, 1])
    >>> policy.decide([0, 1])
    Decision(create=True, probability=1, key=0, estimate=1, lcb=1, ucb=1)
    """

    create: bool
    probability: float
    key: int | None
    estimate: float | None
    lcb: float | None
    ucb: float | None
    coin: float = field(repr=False)
    question: Floats = field(repr=False)
    candidates: Prediction | None = field(repr=False)  # best first
    saving: float = 0.0
    turn: int = field(default=-1, repr=False)  # for a policy that remembers its questions
    risk: float | None = None
    risk_limit: float | None = None
    budget_left: float | None = None
    spot_check: bool = False

    def __repr__(self) -> str:
        """Without the fields that its policy does not set."""
        names = (f.name for f in fields(Decision) if f.repr and getattr(self, f.name) != f.default)
        return _as_call("Decision", self, names)


class Policy(ABC):
    """A rule that keeps a library, and decides for each question whether to reuse or to pay."""

    cost = 0.0  # of a new answer; the baselines and the error budget pay it no heed
    _keeps: Keeps = "all"
    _shown: tuple[str, ...] = ()  # the parameters that it prints

    def __init__(self, seed: int) -> None:
        self._library = Library(self._keeps)
        self._asked = 0
        self._coins = np.random.default_rng(checks.whole("seed", seed))

    def __len__(self) -> int:
        """The number of entries in the library, not counting retired ones."""
        return self._library.in_use

    def __repr__(self) -> str:
        call = _as_call(type(self).__name__, self, self._shown)
        return f"<{call}: entries={len(self)}, asked={self._asked}>"

    def describe_answers(self, mismatch: str, shared_space: bool | None) -> None:
        """Say how two answers compare, and whether a question can be compared with an answer."""
        if len(self._library):
            raise ValueError("policy already has entries; use a new one")
        self._library.describe_answers(mismatch, shared_space)

    def add(self, question: ArrayLike, answer: ArrayLike) -> int:
        """Store a starting entry, and return its key."""
        return self._library.add(self._checked(question), answer)

    def retire(self, key: int) -> None:
        """Never choose this entry again. Earlier decisions stay valid, and no key changes."""
        if checks.whole("key", key) >= len(self._library):
            raise ValueError(f"key {key} is not in the library")
        self._library.retire(int(key))

    def decide(self, question: ArrayLike, cost: float | None = None) -> Decision:
        """Choose between reusing an entry and paying for a new answer.

        `cost` is the price of a new answer to this question, if it is not the usual one.
        """
        question = self._checked(question)
        cost = self._price(cost)
        # One coin a question, needed or not, so that policies with one seed share their luck.
        coin = self._coins.random()
        self._asked += 1
        if not self._library.in_use:
            return self._decide_without_entries(question, coin)
        return self._decide(question, cost, coin)

    def chance_of_paying(self, questions: ArrayLike, cost: float | None = None) -> Floats:
        """For each of n questions, (n, d), `decide(question).probability` if it came next.

        The policy tosses no coin, and learns nothing.
        """
        questions = self._checked_rows(questions)
        if not self._library.in_use:
            return np.ones(len(questions))
        return self._chances(questions, self._price(cost))

    def expect(self, questions: ArrayLike) -> None:
        """Say which questions, (n, d), come next and in what order. It only saves time.

        The library is then searched for many at once, which is far quicker when it is large.
        """
        self._library.search.expect(self._checked_rows(questions))

    def create(self, decision: Decision, answer: ArrayLike) -> int:
        """Store the answer that was paid for, and return its key."""
        return self.add(decision.question, answer)

    def reuse(self, decision: Decision, loss: float | None) -> None:
        """Report how badly the reused entry did; None when nobody gave feedback."""
        if decision.candidates is None:
            raise ValueError("decision has no entry to reuse, since the library was empty")
        if loss is not None:
            self._learn(decision, decision.candidates, checks.finite("loss", loss))

    @abstractmethod
    def _decide(self, question: Floats, cost: float, coin: float) -> Decision:
        """The choice, once the arguments are checked and the library has an entry to offer."""

    def _decide_without_entries(self, question: Floats, coin: float) -> Decision:
        return Decision(True, 1.0, None, None, None, None, coin, question, None)

    def _chances(self, questions: Floats, cost: float) -> Floats:
        """To decide is to remember the question, so each goes to a copy of the policy."""
        frozen = pickle.dumps(self)
        return np.array([pickle.loads(frozen).decide(q, cost).probability for q in questions])

    def _learn(self, decision: Decision, candidates: Prediction, loss: float) -> None:  # noqa: B027
        """Take in the best candidate's loss. Baselines learn nothing."""

    def _checked(self, question: ArrayLike) -> Floats:
        return checks.array("question", question, axes=1, length=self._library.directions.width)

    def _checked_rows(self, questions: ArrayLike) -> Floats:
        questions = checks.array("questions", questions, axes=2)
        self._checked(questions[0])
        return questions

    def _price(self, cost: float | None) -> float:
        return self.cost if cost is None else checks.non_negative("cost", cost)


class CoinPolicy(Policy):
    """A policy that works out a chance of creating, and lets the coin decide."""

    def _decide(self, question: Floats, cost: float, coin: float) -> Decision:
        candidates, chance = self._weigh(question, cost)
        return Decision(coin < chance, chance, *candidates.first(), coin, question, candidates)

    def _chances(self, questions: Floats, cost: float) -> Floats:
        return np.array([self._weigh(question, cost)[1] for question in questions])

    @abstractmethod
    def _weigh(self, question: Floats, cost: float) -> tuple[Prediction, float]:
        """The candidates for reuse, best first, and the chance of creating instead."""


def _as_call(name: str, owner: object, attributes: Iterable[str]) -> str:
    values = {each: getattr(owner, each) for each in attributes}
    texts = (f"{k}={v:g}" if isinstance(v, float) else f"{k}={v}" for k, v in values.items())
    return f"{name}({', '.join(texts)})"
