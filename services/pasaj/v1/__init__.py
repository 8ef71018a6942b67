"""Generated from proto/pasaj/v1 by `make generate`."""
