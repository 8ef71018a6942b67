// The station's routes, signals and points. No I/O.
import { accepted, refused } from "./desk.js";
import { CLEAR, Lock, RELEASING, WAITING, obstacle } from "./lock.js";
import { View } from "./view.js";

export class Station {
  locks = new Map(); // by route id
  view = new View(null);

  /** `stored` is what `store()` last gave. */
  constructor(kit, stored, now) {
    this.kit = kit;
    for (const { id, overlap, state } of stored) {
      const route = kit.routes.find((each) => each.id === id);
      const chosen = route?.overlaps.find((each) => each.name === overlap);
      if (!chosen) throw new Error(`the route ${id} is locked, but the kit no longer has it or its overlap`);
      this.locks.set(id, new Lock(kit, route, chosen));
      this.locks.get(id).restore(state, now);
    }
  }

  store() {
    return [...this.locks].map(([id, lock]) => ({ id, overlap: lock.overlap.name, state: lock.state }));
  }

  /** Takes the reports that are in force: none while the adapter is silent. */
  observe(reports, now) {
    const before = this.view;
    this.view = new View(reports);
    const locks = [...this.locks.values()];
    for (const lock of locks) lock.follow(before, this.view, now);
    if (!reports) return; // nothing is released blind (V7)
    for (const lock of locks) {
      const onward = locks.some((next) => next.route.signal === lock.route.next_signal && next.state.reached);
      if (lock.released(this.view, onward, now)) this.locks.delete(lock.route.id);
    }
  }

  /** Carries out a RouteCommand, and gives its result. */
  command({ id, action, overlap }, now) {
    const route = this.kit.routes.find((each) => each.id === id);
    if (!route) return refused("UNKNOWN_ROUTE");
    if (action === "ROUTE_ACTION_SET") return this.set(route, overlap, now);
    if (action === "ROUTE_ACTION_CANCEL") return this.release(route, 0, now);
    if (action === "ROUTE_ACTION_FORCE_RELEASE") return this.release(route, route.release_delay_s, now);
    return refused("NOT_SUPPORTED");
  }

  set(route, overlapName, now) {
    const held = this.locks.get(route.id);
    const overlap = overlapName
      ? route.overlaps.find((each) => each.name === overlapName)
      : (held?.overlap ?? route.overlaps[0]);
    if (!overlap) return refused("UNKNOWN_OVERLAP");
    const lock = held ?? new Lock(this.kit, route, overlap);
    const taken = lock.state.reached > 0 || lock.overlap !== overlap; // in use, or set with another overlap
    const inTheWay = (other) => (other === lock ? taken : lock.excludes(other) || other.excludes(lock));
    const obstacles = [
      ...[...this.locks.values()].filter(inTheWay).map((other) => obstacle("ROUTE")(other.route.id)),
      ...lock.obstacles(this.view),
      ...(route.stretch && !this.view.mayDepart(route) ? [obstacle("BLOCK_DIRECTION")(route.stretch)] : []),
    ];
    if (obstacles.length) return refused("OBSTRUCTED", obstacles);
    if (lock.state.stage !== CLEAR) lock.enter(WAITING, now);
    this.locks.set(route.id, lock);
    return accepted();
  }

  release(route, delayS, now) {
    const lock = this.locks.get(route.id);
    if (!lock) return refused("ROUTE_NOT_SET");
    const mayBeInUse = lock.state.cleared && !lock.mustBeFree.every((id) => this.view.free(id));
    if (!delayS && (lock.state.fullyLocked || mayBeInUse)) return refused("ROUTE_FULLY_LOCKED");
    lock.enter(RELEASING, now, delayS);
    return accepted();
  }

  /** Only the adapter knows when a road is secured and has warned for long enough. Its permit says so. */
  permit(route) {
    return this.view.permit(route);
  }

  /** The station's part of Requests. A signal that is left out shows stop. */
  requests(now) {
    const locks = [...this.locks.values()];
    const signals = locks.map((lock) => lock.signal(this.view, this.permit(lock.route), now)).filter(Boolean);
    const needed = locks.filter((lock) => lock.state.stage === WAITING).flatMap((lock) => lock.points);
    return {
      crossings: this.kit.crossings
        .filter((each) => each.role === "commands")
        .map(({ id }) => ({ id, activation: "ACTIVATION_AUTOMATIC" })),
      routes: locks.map(({ route, state, overlap }) => ({ id: route.id, stage: state.stage, overlap: overlap.name })),
      signals,
      // Two routes may need one point, and an id that is listed twice moves nothing.
      throws: [...new Map(needed.map((point) => [point.id, point])).values()].filter((p) => !this.view.proved(p)),
    };
  }
}
