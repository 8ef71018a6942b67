"""Reading the files that people write, with errors that name the place and the cause."""
