"""A stand-in for a vendor's interlocking. It shares no logic with ours, and knows only what "reports" tells it."""
