"""What reuse saves on a whole log, at a limit on wrong answers."""
