"""Rows and columns in and out: xlsx, xls, ods, CSV and pasted text. Nothing here knows what a line is."""
