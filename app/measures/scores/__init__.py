"""One file per score. Each file's `SCORES` are found by the registry."""
