"""One file per rule. Each file's `RULES` are found by the registry."""
