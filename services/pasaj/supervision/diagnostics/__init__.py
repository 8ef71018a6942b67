"""Diagnosis on the running product: it follows the record, and keeps what it finds."""
