"""The error budget, and its parts. Start at rule.py."""

from gaset_core.extensions.budget.rule import ErrorBudget

__all__ = ["ErrorBudget"]
