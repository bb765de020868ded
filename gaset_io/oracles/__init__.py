"""Where a new answer comes from: a language model, a person, or a data set."""

from gaset_io.oracles.base import Answer, Oracle
from gaset_io.oracles.lookup import Lookup
from gaset_io.oracles.model import LanguageModel, Meter
from gaset_io.oracles.person import Person

__all__ = ["Answer", "LanguageModel", "Lookup", "Meter", "Oracle", "Person"]
