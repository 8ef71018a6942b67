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
    areas: tuple[str, ...] | None = None  # ids of stations and crossings; None is everywhere

    def within(self, limit: "Grant") -> "Grant":
        """What both allow."""
        role = min(self.role, limit.role, key=list(RIGHTS).index)
        if self.areas is None:
            return Grant(role, limit.areas)
        return Grant(role, tuple(each for each in self.areas if limit.areas is None or each in limit.areas))

    def __str__(self) -> str:
        return f"{self.role} {'everywhere' if self.areas is None else 'in ' + (', '.join(self.areas) or 'no area')}"


EVERYTHING = Grant("administrator")
