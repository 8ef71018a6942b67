"""A trace, and the questions that tests ask of it."""


class Trace:
    def __init__(self, lines=()):
        self.lines = list(lines)  # time, id, key, value

    def changes(self, id, key):
        return [(t, value) for t, name, what, value in self.lines if (name, what) == (id, key)]

    def times(self, id, key, value):
        return [t for t, seen in self.changes(id, key) if seen == value]

    def when(self, id, key, value, after=0):
        """The first time later than `after` at which it takes the value."""
        later = [t for t in self.times(id, key, value) if t > after]
        assert later, f"{id} {key} never became {value!r} after {after}: {self.changes(id, key)}"
        return later[0]

    def values(self, id, key, start=0, end=float("inf")):
        """Its value at `start`, and each one that it takes before `end`."""
        changes = self.changes(id, key)
        assert changes, f"the trace has no {key} of {id}"
        return [value for t, value in changes if t <= start][-1:] + [value for t, value in changes if start < t < end]

    def at(self, id, key, time):
        return self.values(id, key, time, time)[0]
