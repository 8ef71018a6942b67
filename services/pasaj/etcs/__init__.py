"""ETCS track-to-train messages and packets as bits. It knows nothing of lines or crossings."""
