"""The GS-Rot analysis of a plan, and the four matching scenarios side by side."""
