"""Workers' rankings: the planner's rounds, and the pages on which workers answer."""
