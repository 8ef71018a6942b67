// One locked route, from its setting to its release: "The life of a route" in docs/vendors.md.
export const WAITING = "ROUTE_STAGE_WAITING";
export const CLEAR = "ROUTE_STAGE_CLEAR";
export const AT_STOP = "ROUTE_STAGE_AT_STOP";
export const IN_USE = "ROUTE_STAGE_IN_USE";
export const ARRIVED = "ROUTE_STAGE_ARRIVED";
export const RELEASING = "ROUTE_STAGE_RELEASING";

export const obstacle = (kind) => (id) => ({ kind: `OBSTACLE_KIND_${kind}`, id });

export class Lock {
  // What a restart must not lose (V7).
  state = {
    stage: WAITING,
    cleared: false, // a driver may have seen its signal show proceed
    fullyLocked: false, // and may be too near to stop, so it cannot be cancelled
    reached: 0, // how many sections of `path` a train has entered, in order
    delayS: 0, // from the start of ARRIVED or RELEASING until it is released
  };
  since = 0; // when this stage began

  /** `route` and `overlap` are from the kit. */
  constructor(kit, route, overlap) {
    this.route = route;
    this.overlap = overlap;
    this.shunting = route.kind === "shunting";
    const lies = Object.entries({ ...route.points, ...overlap.points });
    this.points = lies.map(([id, lie]) => ({ id, lie: `LIE_${lie.toUpperCase()}` }));
    this.crossings = [...route.crossings, ...overlap.crossings].filter((id) => kit.crossings.some((c) => c.id === id));
    this.way = route.sections.filter((id) => !route.destination_sections.includes(id));
    this.path = [...this.way, ...[...route.destination_sections, ...route.line_sections].slice(0, 1)];
    this.mustBeFree = this.shunting ? this.way : [...route.sections, ...overlap.sections, ...route.line_sections];
  }

  enter(stage, now, delayS = 0) {
    Object.assign(this.state, { stage, delayS });
    this.since = now;
  }

  /** After a restart nobody knows what a driver has seen. Timers start again. */
  restore(state, now) {
    this.state = { ...state, fullyLocked: true };
    this.enter([WAITING, CLEAR].includes(state.stage) ? AT_STOP : state.stage, now, state.delayS);
  }

  /** The kit's conflicts are for default overlaps, so another overlap is also compared by its points and sections. */
  excludes(other) {
    const opposed = this.points.some((a) => other.points.some((b) => a.id === b.id && a.lie !== b.lie));
    const continued = !other.shunting && other.route.signal === this.route.next_signal;
    const used = [...other.route.sections, ...other.overlap.sections];
    const chosen = this.overlap !== this.route.overlaps[0];
    const shared = chosen && !continued && this.overlap.sections.some((id) => used.includes(id));
    return this.route.conflicts.includes(other.route.id) || opposed || shared;
  }

  /** What on the track forbids both setting it (V6) and a proceed aspect. */
  obstacles(view) {
    const open = this.shunting ? this.crossings.filter((id) => !view.closedByHand(id)) : [];
    return [
      ...this.mustBeFree.filter((id) => !view.free(id)).map(obstacle("SECTION")),
      ...this.crossings.filter((id) => !view.sound(id)).map(obstacle("CROSSING_FAULT")),
      ...open.map(obstacle("CROSSING_NOT_CLOSED_BY_HAND")),
    ];
  }

  /** Follows a train, from the view `before` to this one. A broken sequence leaves the route locked. */
  follow(before, view, now) {
    const { state, route, path } = this;
    const approached = !route.approach_sections.every((id) => view.free(id));
    if (state.cleared && approached) state.fullyLocked = true;

    const next = path[state.reached];
    const fromBehind = state.reached ? before.hasTrain(path[state.reached - 1]) : state.cleared || approached;
    if (fromBehind && before.free(next) && view.hasTrain(next)) {
      state.reached += 1;
      state.fullyLocked = true;
      this.enter(IN_USE, now); // this also ends the count of a forced release
    }
    // A shunting move's track may be occupied already, or have no detection, so its entry there need not show.
    const through = state.reached >= (this.shunting ? this.way.length : path.length);
    if (state.stage === IN_USE && through && this.way.every((id) => view.free(id))) {
      const holdsMore = this.overlap.sections.length || route.destination_sections.length > 1;
      this.enter(ARRIVED, now, holdsMore ? route.overlap_hold_s : 0);
    }
    // A train has come near before a cancelled route's signal was proved at stop.
    if (state.stage === RELEASING && state.fullyLocked && !state.delayS) this.enter(AT_STOP, now);
  }

  /** Its signal's entry in Requests, or null for stop. Once back at stop it stays so, until it is set again (V8). */
  signal(view, permit, now) {
    if (![WAITING, CLEAR].includes(this.state.stage)) return null;
    if (permit && !this.obstacles(view).length && this.points.every((point) => view.proved(point))) {
      Object.assign(this.state, { stage: CLEAR, cleared: true });
      return { id: this.route.signal, aspect: permit.aspect, speed_kmh: permit.speed_kmh };
    }
    if (this.state.stage === CLEAR) this.enter(AT_STOP, now);
    return null;
  }

  /** `onward`: a train has entered the route that starts where this one ends. */
  released(view, onward, now) {
    const { stage, delayS, reached } = this.state;
    const due = now - this.since >= delayS * 1000;
    if (stage === RELEASING) return due && (reached > 0 || view.atStop(this.route.signal));
    return stage === ARRIVED && (due || (onward && this.route.sections.every((id) => view.free(id))));
  }
}
