"""Errors that are the user's to mend. The command line prints them without a traceback."""


class UserError(Exception):
    """Bad input, a busy port and the like. The message names the place and the cause."""

    exit_status = 2


class UnsafeLineError(UserError):
    """A well-formed line that cannot be made safe (ruling W7)."""

    exit_status = 1
