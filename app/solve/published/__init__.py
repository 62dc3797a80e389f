"""The papers' own algorithms, kept as baselines beside `auto`."""
