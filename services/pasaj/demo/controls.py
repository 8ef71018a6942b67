"""The demo's routes, behind its controls on the desk: send a train, inject or repair a fault, work a local panel."""

import itertools
import json
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from fastapi import APIRouter, Request
from fastapi.responses import FileResponse
from pydantic import BaseModel

from pasaj.demo.director import Director
from pasaj.line import scenario
from pasaj.line.model import Direction, Line
from pasaj.line.scenario import FAULTS, Action, Names
from pasaj.supervision.api.access import require
from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.dispatch import Result, Results
from pasaj.v1 import simulation_pb2

_TRAIN_LENGTH_M = 200
_MOST_TRAINS = 20  # on the line and waiting for it


class NewTrain(BaseModel, extra="forbid"):
    track: str
    direction: Direction
    stop: str | None = None  # a station


class FaultChange(BaseModel, extra="forbid"):
    name: str
    target: str
    repair: bool = False


class PanelChange(BaseModel, extra="forbid"):
    crossing: str
    position: Literal["off", "key", "close", "open", "lamp_test"]


class Train(BaseModel, from_attributes=True):
    id: str
    track: str
    direction: str
    section: str  # empty while it waits outside


class Fault(BaseModel, from_attributes=True):
    name: str
    target: str


class Scene(BaseModel):
    trains: list[Train]
    faults: list[Fault]


def router(director: Director, line: Line, now_s: Callable[[], float], poke: Callable[[], None]) -> APIRouter:
    routes = APIRouter(prefix="/demo", include_in_schema=False)
    names, results, numbers = Names(line), Results(), itertools.count(1)
    director.on_result = results.hear

    def present() -> simulation_pb2.Scene:
        if director.scene is None:
            raise ApiError(503, "silent", "The simulated field is silent")
        return director.scene

    async def cue(key: str, entry: dict[str, object]) -> Result:
        text = json.dumps({"format": 1, "duration_s": 1, key: [{"at": 0, **entry}]})
        cue_id = str(uuid.uuid4())
        director.submit(simulation_pb2.Cue(id=cue_id, scenario=text), now_s())
        return await results.after(cue_id, poke)

    @routes.get("/scene")
    async def scene() -> Scene:
        return Scene(trains=list(present().trains), faults=list(present().faults))

    @routes.post("/trains")
    async def send_train(request: Request, train: NewTrain) -> Result:
        require(request, "operate")
        booked = _booked(train, f"E{next(numbers)}", line, names)
        if len(present().trains) >= _MOST_TRAINS:
            raise ApiError(409, "too_many_trains", f"{_MOST_TRAINS} trains are on the line or waiting for it")
        return await cue("trains", booked)

    @routes.get("/faults")
    async def possible_faults() -> dict[str, list[str]]:
        """Each fault that can happen on this line, with its targets."""
        return {name: names.ids[kind] for name, kind in FAULTS.items() if names.ids[kind]}

    @routes.post("/faults")
    async def change_fault(request: Request, change: FaultChange) -> Result:
        require(request, "operate")
        action = Action("repair" if change.repair else "fault", change.name, change.target)
        _refuse(names.objection(action))
        present()
        return await cue("events", {action.verb: action.subject, "target": action.target})

    @routes.post("/panel")
    async def work_panel(request: Request, change: PanelChange) -> Result:
        require(request, "operate")
        _refuse(names.unknown("crossing", change.crossing))
        present()
        return await cue("events", {"panel": change.position, "target": change.crossing})

    routes.get("/{name}.js")(_script)
    return routes


async def _script(name: Literal["controls", "panel"]) -> FileResponse:
    return FileResponse(Path(__file__).with_name(f"{name}.js"), media_type="text/javascript")


def _booked(train: NewTrain, number: str, line: Line, names: Names) -> dict[str, object]:
    """As a scenario would have it."""
    _refuse(names.unknown("track", train.track))
    _refuse(None if train.stop is None else names.unknown("station", train.stop))
    booked = {
        "id": number,
        **train.model_dump(exclude={"stop"}),
        "speed_kmh": line.speed_kmh,
        "length_m": _TRAIN_LENGTH_M,
        "stops": [{"station": train.stop}] if train.stop else [],
    }
    for _, cause in names.train_problems(scenario.Train.model_validate({"at": 0, **booked})):
        _refuse(cause)
    return booked


def _refuse(cause: str | None) -> None:
    if cause:
        raise ApiError(422, "invalid_request", cause)
