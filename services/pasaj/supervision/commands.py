"""The commands that the API takes, and what each asks of the interlocking."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import BaseModel, Field, StringConstraints, model_validator

from pasaj.v1 import command_pb2, route_pb2


class CrossingCommand(BaseModel, extra="forbid", strict=True):
    name: Literal["BIB", "BDB", "BAF", "BIS"]
    release: bool = Field(default=False, description="Let a latched BIB or BAF go.")

    @model_validator(mode="after")
    def _releasable(self) -> Self:
        if self.release and self.name not in ("BIB", "BAF"):
            raise ValueError(f"only BIB and BAF can be released, not {self.name}")
        return self

    @property
    def title(self) -> str:
        return f"{self.name}{' release' * self.release}"

    @property
    def title_ro(self) -> str:
        return f"{'Anulare ' * self.release}{self.name}"

    def order(self, crossing: str) -> command_pb2.Command:
        return command_pb2.Command(crossing=crossing, button=f"BUTTON_{self.name}", release=self.release)


class RouteCommand(BaseModel, extra="forbid", strict=True):
    release: ClassVar[bool] = False
    name: Literal["set", "cancel", "force_release"]
    overlap: str | None = Field(
        default=None, description="For `set`. Without it, the one along the route beyond, or else the default."
    )

    @model_validator(mode="after")
    def _overlap_is_for_setting(self) -> Self:
        if self.overlap is not None and self.name != "set":
            raise ValueError(f"only set takes an overlap, not {self.name}")
        return self

    @property
    def title(self) -> str:
        what = {"set": "Set route", "cancel": "Cancel route", "force_release": "Forced release"}[self.name]
        return f"{what} with {self.overlap}" if self.overlap else what

    @property
    def title_ro(self) -> str:
        what = {"set": "Comandă de parcurs", "cancel": "Anulare parcurs", "force_release": "Deszăvorâre forțată"}
        return f"{what[self.name]} cu {self.overlap}" if self.overlap else what[self.name]

    def order(self, route: str) -> command_pb2.Command:
        action = f"ROUTE_ACTION_{self.name.upper()}"
        return command_pb2.Command(route=route_pb2.RouteCommand(id=route, action=action, overlap=self.overlap))


class PointCommand(BaseModel, extra="forbid", strict=True):
    release: ClassVar[bool] = False
    name: Literal["normal", "reverse"]

    @property
    def title(self) -> str:
        return f"Point to {self.name}"

    @property
    def title_ro(self) -> str:
        return f"Macaz pe {'plus' if self.name == 'normal' else 'minus'}"

    def order(self, point: str) -> command_pb2.Command:
        return command_pb2.Command(point=route_pb2.PointLie(id=point, lie=f"LIE_{self.name.upper()}"))


class LampTestCommand:
    name, release = "lamp_test", False
    title, title_ro = "Lamp test", "Proba lămpilor"

    def order(self, crossing: str) -> command_pb2.Command:
        return command_pb2.Command(crossing=crossing, lamp_test=True)


class RouteSettingCommand(BaseModel, extra="forbid", strict=True):
    name: Literal["on", "off"]


class Confirmation(BaseModel, extra="forbid", strict=True):
    reason: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=500)]
