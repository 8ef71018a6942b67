// How the example follows trains, which `pasaj conformance` leaves to the vendor: node trains.mjs KIT
import assert from "node:assert/strict";
import test from "node:test";
import { readKit } from "../../../examples/node-interlocking/files.js";
import { Station } from "../../../examples/node-interlocking/station.js";

const kit = readKit(process.argv[2]);

/** A station with these routes set, in which every signal is permitted and every point obeys. */
function bench(...routes) {
  const station = new Station(kit, [], 0);
  let now = 0;
  const wheels = (occupied, faults = []) => {
    const locks = [...station.locks.values()];
    const section = (id) =>
      occupied.split(" ").includes(id)
        ? { id, occupancy: "OCCUPANCY_OCCUPIED", faults }
        : { id, occupancy: "OCCUPANCY_FREE", faults: [] };
    const reports = {
      sections: kit.sections.map(section),
      crossings: kit.crossings.map(({ id }) => ({ status: { id, severity: "SEVERITY_NONE" } })),
      points: locks.flatMap((lock) => lock.points),
      permits: locks.map(({ route }) => ({ id: route.signal, route: route.id, aspect: "ASPECT_CAUTION" })),
      signals: kit.signals.map(({ id }) => ({ id, aspect: "ASPECT_STOP" })),
      departures: [{ stretch: "II/2", direction: "DIRECTION_UP" }],
    };
    station.observe(reports, now);
    const stage = (route) => `${route.id} ${route.stage.replace("ROUTE_STAGE_", "")}`;
    return station.requests(now).routes.map(stage).join(", ");
  };
  const ask = (id, action) => station.command({ id, action: `ROUTE_ACTION_${action}` }, now);
  wheels("");
  for (const id of routes) assert.equal(ask(id, "SET").verdict, "VERDICT_ACCEPTED");
  wheels("");
  const run = (...steps) => steps.map((step) => wheels(step)).at(-1);
  return { wheels, run, ask, wait: (seconds) => (now += seconds * 1000) };
}

const COMING_IN = ["W1", "W1 023", "023 024", "024 1SI"];

test("a through train releases each route behind it", () => {
  const { run } = bench("X-XII", "XII-Y");
  assert.equal(run(...COMING_IN, "1SI IIC"), "X-XII IN_USE, XII-Y CLEAR");
  assert.equal(run("IIC", "IIC 2SI"), "X-XII ARRIVED, XII-Y IN_USE");
  assert.equal(run("2SI 025", "025 E1"), "XII-Y IN_USE");
  assert.equal(run("E1"), "");
});

test("the overlap is held for its time, even if the train loses its shunt", () => {
  const { run, wait } = bench("X-XII");
  run(...COMING_IN, "1SI IIC", "IIC");
  wait(kit.routes.find((route) => route.id === "X-XII").overlap_hold_s - 1);
  assert.equal(run(""), "X-XII ARRIVED");
  wait(1);
  assert.equal(run("IIC"), "");
});

test("a fault is no train, and a broken sequence releases nothing", () => {
  assert.equal(bench("X-X1").wheels("023", [{ kind: 1 }]), "X-X1 AT_STOP");
  assert.equal(bench("X-X1").run("W1", "023", "1SI", "1C"), "X-X1 IN_USE");
  assert.equal(bench("X-X1").run(...COMING_IN, "1SI 1C", "1C"), "");
});

test("a forced release takes its delay, and a train that moves on ends it", () => {
  for (const [then, stage] of [["W1", ""], ["W1 023", "X-X1 IN_USE"]]) {
    const { run, ask, wait } = bench("X-X1");
    run("W1");
    assert.equal(ask("X-X1", "CANCEL").reason, "REASON_ROUTE_FULLY_LOCKED");
    ask("X-X1", "FORCE_RELEASE");
    wait(179);
    assert.equal(run("W1"), "X-X1 RELEASING");
    run(then);
    wait(1);
    assert.equal(run(then), stage);
  }
});

test("a shunting move onto a track without detection releases its route by leaving it", () => {
  assert.equal(bench("M1-3/shunt").run("024", "024 1SI", "1SI"), "M1-3/shunt IN_USE");
  assert.equal(bench("M1-3/shunt").run("024", "024 1SI", "1SI", ""), "");
});
