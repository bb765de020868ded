"""The Ask page: a chat with the live agent, beside the map of its library."""
