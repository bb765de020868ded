"""The parts of the look-ahead rule: its memory, its estimator and its forecast of the saving."""
