"""The example data behind `ergorota demo`."""
