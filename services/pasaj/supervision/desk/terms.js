// The words that the diagram, its legend and the stations' panels share.

import { texts } from "./language.js";

export const STATES = texts({
  free: ["free", "liberă"],
  occupied: ["occupied", "ocupată"],
  undetected: ["no detection", "necontrolată"],
  unknown: ["unknown", "stare necunoscută"],
  stop: ["stop", "oprire"],
  caution: ["caution", "galben"],
  clear: ["clear", "liber"],
  shunt: ["shunt", "manevră permisă"],
  normal: ["normal", "pe plus"],
  reverse: ["reverse", "pe minus"],
  moving: ["moving", "în manevrare"],
  "not proved": ["not proved", "fără control"],
  locked: ["locked", "înzăvorât"],
  lit: ["lit", "aprins"],
  dark: ["dark", "stins"],
  failed: ["failed", "defect"],
  up: ["up", "cresc."],
  down: ["down", "descr."],
});

export const NAMES = texts({
  track: ["Track", "Firul"],
  section: ["Section", "Secțiunea"],
  signal: ["Signal", "Semnalul"],
  point: ["Point", "Macazul"],
  route: ["Route", "Parcursul"],
  crossing: ["Crossing", "Trecerea"],
  overlap: ["Overlap", "Drum de alunecare"],
});

export const STAGES = texts({
  waiting: ["waiting", "în așteptare"],
  clear: ["clear", "pe liber"],
  at_stop: ["at stop", "pe oprire"],
  in_use: ["in use", "în parcurgere"],
  arrived: ["arrived", "tren garat"],
  releasing: ["releasing", "în deszăvorâre"],
  unknown: ["unknown", "stare necunoscută"],
});
