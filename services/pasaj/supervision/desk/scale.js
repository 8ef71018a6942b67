// Where a position of the line lies on the diagram.

const LEAST_GAP = 38;

/**
 * Each gap between two joints, of any track, gets a least width, so that a 40 m section can be read beside one of 2 km.
 * What room is left is shared by length. A line that does not fit is wider than `room`.
 */
export function scale(layout, left, room) {
  const sections = layout.tracks.flatMap((track) => track.sections);
  const marks = [...new Set(sections.flatMap((each) => [each.start_m, each.end_m]))].sort((a, b) => a - b);
  const longestId = sections.reduce((most, each) => Math.max(most, each.id.length), 0);
  const least = Math.max(LEAST_GAP, 7 * Math.min(longestId, 14) + 10);
  const perMetre = Math.max(0, room - least * (marks.length - 1)) / (marks.at(-1) - marks[0]);
  const places = marks.map((mark, index) => left + least * index + perMetre * (mark - marks[0]));

  function x(metres) {
    const index = Math.max(0, marks.findLastIndex((mark, number) => mark <= metres && number < marks.length - 1));
    const share = (metres - marks[index]) / (marks[index + 1] - marks[index]);
    return Math.round(places[index] + share * (places[index + 1] - places[index]));
  }
  return { x, marks };
}
