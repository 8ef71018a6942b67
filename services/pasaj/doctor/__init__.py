"""`pasaj doctor`: checks of an installation. They only read and listen."""
