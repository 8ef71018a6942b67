// Making elements. A child that is a string stays text.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter(Boolean);

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const at = (x, y, attributes, ...children) =>
  svg("g", { transform: `translate(${x} ${y})`, ...attributes }, children);

export const option = (value, text = value) => html("option", { value }, text);

/** @returns {any} */
export const byId = (id) => document.getElementById(id);

/** Give an element these children, unless it has their like: tooltips, focus and selections then stay. */
export function show(element, ...children) {
  const fresh = element.cloneNode(false);
  fresh.append(...present(children));
  if (!fresh.isEqualNode(element)) element.replaceChildren(...fresh.childNodes);
}

export const row = (tone, ...cells) => html("tr", { class: tone }, cells.map((cell) => html("td", {}, cell)));

export const remark = (text) => html("tr", { class: "quiet" }, html("td", { colspan: 4 }, text));
