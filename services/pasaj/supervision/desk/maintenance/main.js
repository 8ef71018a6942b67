// The maintenance view: what is wrong, since when, which part to bring, and what will fail next.

/** A part of the desk. It fetches only while `container` is shown. */
export function maintenance(layout, desk, container) {
  container.classList.add("maintenance");
  return (status, now) => {};
}
