"""Pages for entering the plant's data."""
