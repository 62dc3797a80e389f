"""Ergorota plans job rotation."""
