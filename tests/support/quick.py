"""Runs for tests of the railway's logic over sound links. They skip the heartbeats between changes, unless a service
stops or starts; simulation/test_disturbances.py checks that the trace is the same."""

from functools import partial

from support import run as whole


def may_skip(entries):
    return not any({"stop", "start"} & set(each) for each in entries)


class Run(whole.Run):
    def __init__(self, line, *entries):
        super().__init__(line, *entries, skip_heartbeats=may_skip(entries))
        self.cut = frozenset()  # a test of the wire needs the whole run
        del self.host


run = partial(whole.run, kind=Run)
