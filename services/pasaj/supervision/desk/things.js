// The things on the diagram. Each is redrawn only when something that it has read changes, and only near the view.

import { at, show, svg } from "./dom.js";

/**
 * A thing at [x, y]. `content(read)` gives the lines of its tooltip and its shapes, where `read(list, id)` is that entry
 * of the status, or undefined while there is none. `box` is [left, top, width, height], about its own place.
 * One with a `name` can be pointed at there, and its `label` makes it a button.
 */
export function thing(place, box, content, { kind = "", name = "", label = "", style = "" } = {}) {
  const [x, y] = place;
  const [title, shapes] = [svg("title", {}, label), svg("g")];
  const hit = name && svg("rect", { class: "hit", x: box[0], y: box[1], width: box[2], height: box[3], rx: 4 });
  const element = at(x, y, { class: style, ...(name && { [`data-${kind}`]: name }) }, name && title, shapes, hit);
  if (label) element.setAttribute("role", "button"); // named by its title
  const [from, to] = [x + box[0], x + box[0] + box[2]];
  let reads = null;

  function draw(status, [low, high]) {
    if (to < low || high < from) {
      if (!reads) return;
      show(title, label);
      show(shapes);
      reads = null;
    } else if (!reads || reads.some(([list, id, value]) => status?.[list].get(id) !== value)) {
      reads = [];
      const [lines, drawn] = content((list, id) => {
        reads.push([list, id, status?.[list].get(id)]);
        return reads.at(-1)[2];
      });
      show(title, lines.filter(Boolean).join("\n"));
      show(shapes, drawn);
    }
  }
  return { element, kind, name, label, x: (from + to) / 2, y, draw };
}
