"""Questions to the record, for the API and the command line."""
