"""Why a line has no plan, and what would give it one."""
