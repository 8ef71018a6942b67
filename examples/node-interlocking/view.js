// What one Reports proves. Each question tests for the permissive value, so silence, a missing entry and an enum value
// that is zero or unknown all give the worst case (V5).
const byId = (entries = []) => new Map(entries.map((each) => [each.id, each]));

export class View {
  /** With no `reports`, the adapter is silent. */
  constructor(reports) {
    this.sections = byId(reports?.sections);
    this.points = byId(reports?.points);
    this.signals = byId(reports?.signals);
    this.permits = byId(reports?.permits);
    this.crossings = byId(reports?.crossings.map((each) => each.status).filter(Boolean));
    this.departures = reports?.departures ?? [];
  }

  free(id) {
    const section = this.sections.get(id);
    return section?.occupancy === "OCCUPANCY_FREE" && !section.faults.length;
  }

  /** Not the opposite of `free`: a fault or a silence is no evidence of a train. */
  hasTrain(id) {
    const section = this.sections.get(id);
    return section?.occupancy === "OCCUPANCY_OCCUPIED" && !section.faults.length;
  }

  proved({ id, lie }) {
    return this.points.get(id)?.lie === lie;
  }

  atStop(signal) {
    return this.signals.get(signal)?.aspect === "ASPECT_STOP";
  }

  sound(crossing) {
    return ["SEVERITY_NONE", "SEVERITY_MINOR"].includes(this.crossings.get(crossing)?.severity);
  }

  closedByHand(crossing) {
    const status = this.crossings.get(crossing);
    return Boolean(status?.bib || (status?.panel?.key_turned && status.panel.close));
  }

  mayDepart({ stretch, direction }) {
    const wanted = `DIRECTION_${direction.toUpperCase()}`;
    return this.departures.some((each) => each.stretch === stretch && each.direction === wanted);
  }

  /** The most that the route's signal may show, or null for stop (V4). */
  permit(route) {
    const permit = this.permits.get(route.signal);
    const proceed = route.kind === "shunting" ? ["ASPECT_SHUNT"] : ["ASPECT_CAUTION", "ASPECT_CLEAR"];
    return permit?.route === route.id && proceed.includes(permit.aspect) ? permit : null;
  }
}
