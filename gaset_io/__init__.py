"""The outside world: files, embedders, downloads and model servers. It is all internal."""
