"""Settings of the process that matter once it has many nodes."""

import ctypes
import gc
import resource
import sys
from contextlib import suppress

_MOST_FILES = 65_536  # each node has a lock and a connection to each broker, and the usual limit is 1,024
_SWITCH_S = 0.0005  # after each read or write, the loop waits this long for a thread that is busy with the record
_YOUNG_OBJECTS = 5000  # with the usual 700, most reactions would include a collection
_M_ARENA_MAX = -8


def prepare() -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _MOST_FILES if hard == resource.RLIM_INFINITY else min(hard, _MOST_FILES)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
    with suppress(AttributeError):  # glibc would keep freed memory apart for each thread
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def settle() -> None:
    """Once the nodes are made."""
    sys.setswitchinterval(_SWITCH_S)
    gc.set_threshold(_YOUNG_OBJECTS)
    gc.collect()
    with suppress(AttributeError):  # glibc would keep what reading the line files took
        ctypes.CDLL(None).malloc_trim(0)
    gc.freeze()  # a full collection would go through every line's plan, and hold up the frames
