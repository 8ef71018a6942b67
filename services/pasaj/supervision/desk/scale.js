// Where a position of the line lies on the diagram.

const LEAST_GAP = 6;

/**
 * Each of `needs` is [one position, another, the least width between them], so that a 40 m section can be read beside
 * one of 2 km. Returns the least width of the line, and a function that gives the scale for a width: what room is left
 * is shared by length.
 */
export function scale(needs) {
  const marks = [...new Set(needs.flatMap(([a, b]) => [a, b]))].sort((a, b) => a - b);
  const ending = new Map(marks.map((mark) => [mark, []]));
  for (const [a, b, width] of needs) if (a !== b) ending.get(Math.max(a, b)).push([Math.min(a, b), width]);
  const places = new Map();
  let place = -LEAST_GAP;
  for (const mark of marks) {
    place = Math.max(place + LEAST_GAP, ...ending.get(mark).map(([start, width]) => places.get(start) + width));
    places.set(mark, place);
  }
  const share = (mark) => (mark - marks[0]) / (marks.at(-1) - marks[0]);
  const spread = (left, room) => (mark) => Math.round(left + places.get(mark) + Math.max(0, room - place) * share(mark));
  return { least: place, spread };
}

/** About how wide a text of the diagram is. */
export const textWidth = (text) => 7 * text.length;

export const sign = (direction) => (direction === "up" ? 1 : -1);
