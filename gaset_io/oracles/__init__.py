"""Where a new answer comes from: a language model, a person, or a data set."""

from gaset_io.oracles.base import Answer, Oracle, Person
from gaset_io.oracles.lookup import Lookup
from gaset_io.oracles.model import LanguageModel, Meter

__all__ = ["Answer", "LanguageModel", "Lookup", "Meter", "Oracle", "Person"]
