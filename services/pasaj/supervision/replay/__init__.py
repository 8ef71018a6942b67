"""The desk on a stored record, with no broker and no nodes."""
