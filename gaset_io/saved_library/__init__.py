"""A library that lasts: a record of what happened, replayed into a fresh policy."""
