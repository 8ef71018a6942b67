"""What a person may do, and where."""

from typing import Literal, NamedTuple

Role = Literal["viewer", "maintainer", "dispatcher", "administrator"]
Right = Literal["view", "operate", "acknowledge", "shelve", "maintain"]

RIGHTS: dict[Role, tuple[Right, ...]] = {  # each role has all that those above it have
    "viewer": ("view",),
    "maintainer": ("view", "acknowledge", "shelve", "maintain"),
    "dispatcher": ("view", "operate", "acknowledge", "shelve", "maintain"),
    "administrator": ("view", "operate", "acknowledge", "shelve", "maintain"),
}


class Grant(NamedTuple):
    role: Role
    areas: tuple[str, ...] | None = None  # a station or crossing as ID or LINE/ID, a line as LINE/; None is everywhere

    def within(self, limit: "Grant") -> "Grant":
        """What both allow."""
        role = min(self.role, limit.role, key=list(RIGHTS).index)
        if self.areas is None or limit.areas is None:
            return Grant(role, limit.areas if self.areas is None else self.areas)
        both = [each for one, other in ((self, limit), (limit, self)) for each in one.areas or () if other._has(each)]
        return Grant(role, tuple(dict.fromkeys(both)))

    def on(self, line: str, *, alone: bool) -> "Grant":
        """With areas as ids of that line. Lines may share an id, so a bare one counts only on a line that is alone."""
        if self.areas is None or f"{line}/" in self.areas:
            return Grant(self.role)
        own = (each for each in self.areas if alone or each.startswith(f"{line}/"))
        return Grant(self.role, tuple(each.removeprefix(f"{line}/") for each in own))

    def _has(self, area: str) -> bool:
        return any(each in (self.areas or ()) for each in (area, "".join(area.partition("/")[:2])))

    def __str__(self) -> str:
        return f"{self.role} {'everywhere' if self.areas is None else 'in ' + (', '.join(self.areas) or 'no area')}"


EVERYTHING = Grant("administrator")
