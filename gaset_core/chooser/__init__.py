"""Which entry to reuse. Look-ahead and the error budget choose in one way. Start at ranking.py."""
