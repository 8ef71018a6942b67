"""How large a GTFS feed may be. docs/limits.md gives the reasons."""

LARGEST_ZIP_MIB = 128
MOST_ZIP_MEMBERS = 1_000
LARGEST_TABLE_MIB = 64
MOST_TIME_ROWS = 1_000_000  # of stop_times.txt and calendar_dates.txt
MOST_OTHER_ROWS = 100_000
MOST_COLUMNS = 100
LONGEST_ROW = 10_000
MOST_CALLS = 1_000
MOST_TRAINS = 20_000
