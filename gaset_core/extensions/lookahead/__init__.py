"""The look-ahead rule, and its parts. Start at rule.py."""

from gaset_core.extensions.lookahead.rule import Lookahead

__all__ = ["Lookahead"]
