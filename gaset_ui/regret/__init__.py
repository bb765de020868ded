"""The parts of the Regret page."""
