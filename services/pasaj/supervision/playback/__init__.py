"""The past, from the record: what the desk showed, and the report of an incident."""
