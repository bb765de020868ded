"""The assistant that answers live, its guardrails, and the saved library that it replays."""
