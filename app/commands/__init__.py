"""One file per command. Each has `register(commands)` and imports heavy parts only when run."""
