"""The JSON API. Whatever /api/v1 accepts and answers today, it must accept and answer for good."""
