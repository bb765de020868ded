"""The agent answering live, its guardrails, and the saved library that it replays."""
