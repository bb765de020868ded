"""The outside world: files, the embedder and the sample. Internal; no name here is public."""
