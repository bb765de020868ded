"""The paper's experiments, as plain functions of a stream. Nothing here runs in parallel."""
