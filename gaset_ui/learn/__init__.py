"""The Learn page: seven lessons, each drawn in Python and shown by one small component."""
