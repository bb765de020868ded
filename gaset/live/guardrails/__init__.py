"""What stands between a message and the agent: a system prompt, and a check for emergencies."""
