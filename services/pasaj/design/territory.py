"""All that a vendor's interlocking may work or hear of. Nothing else passes the adapter, in either direction."""

from collections.abc import Iterator

from pasaj.design.approach_locking import widest_approach
from pasaj.design.plan import Plan
from pasaj.design.routes import Route
from pasaj.files.errors import UserError
from pasaj.files.values import nearest
from pasaj.line.model import Vendor
from pasaj.line.vendors import commanded


class Territory:
    def __init__(self, plan: Plan, vendor: Vendor) -> None:
        line = plan.line
        stations = [station for station in line.stations if station.id in vendor.stations]
        self.vendor = vendor
        self.node = f"vendor-{vendor.id}"
        self.commands = commanded(line, vendor)
        self.crossings = [*self.commands, *vendor.watches]
        self.routes = {name: route for name, route in plan.routes.items() if route.station.id in vendor.stations}
        self.points = [point.id for station in stations for point in station.points]
        self.signals = [s.id for s in line.signals if s.kind != "block" and any(each.holds(s) for each in stations)]
        self.stretches = {route.stretch.id for route in self.routes.values() if route.stretch}
        self.approach_sections = {name: widest_approach(plan, route)[0] for name, route in self.routes.items()}
        # Ruling C9: those that it commands, and those whose warning can begin through its routes.
        through = {row.target.crossing.id for row in plan.rows if not self.routes.keys().isdisjoint(row.routes)}
        through |= {name for r in self.routes.values() for each in r.overlaps.values() for name in each.crossings}
        self.dependent = {*self.commands, *filter(plan.depends_on_routes, through)}

        seen = {name for row in plan.rows if row.target.crossing.id in self.crossings for name in row.sections}
        for name, route in self.routes.items():
            seen.update(self.approach_sections[name], _sections(route))
        self.sections = {
            each.id: each
            for each in line.sections
            if each.id in seen or any(s.start_m <= each.start_m and each.end_m <= s.end_m for s in stations)
        }


def territories(plan: Plan) -> list[Territory]:
    return [Territory(plan, vendor) for vendor in plan.line.vendors]


def territory_of(plan: Plan, name: str) -> Territory:
    """By the vendor's id."""
    vendors = {vendor.id: vendor for vendor in plan.line.vendors}
    if name not in vendors:
        hint = nearest(name, vendors) if vendors else "; the line file has no 'vendors' key"
        raise UserError(f"line {plan.line.id} has no vendor '{name}'{hint}")
    return Territory(plan, vendors[name])


def _sections(route: Route) -> Iterator[str]:
    yield from (*route.path.sections, *route.line_sections, *route.flank.sections)
    yield from route.stretch.sections if route.stretch else ()
    for overlap in route.overlaps.values():
        yield from (*overlap.sections, *overlap.flank.sections)
