"""The largest line that is accepted. All are well above real use."""

MOST_WORKERS = 2_000
MOST_STATIONS = 2_000
MOST_PERIODS = 48
MOST_CELLS = 16_000_000  # workers × stations × periods: the solver holds a few arrays of this size
MOST_HAZARDS = 20
MOST_GOAL_LEVELS = 6
MOST_TEXT_LENGTH = 200
MOST_FILE_BYTES = 20 * 1024 * 1024
MOST_JSON_DEPTH = 20
MOST_JSON_VALUES = 3_000_000
MOST_JSON_CONTAINERS = 500_000
MOST_RUN_SECONDS = 3_600
MOST_DAYS = 62  # planned at once
