// Pan and zoom: by dragging, the wheel, two fingers and the keyboard. The holder's own scrollbars do the rest.

const [LEAST, MOST, STEP] = [0.3, 4, 1.25]; // times the usual size
const DRAG_PX = 5; // less than this is a click

/** `onMove` hears of each change of what is in view. */
export function viewport(holder, onMove) {
  const pointers = new Map();
  let [picture, width, height, usual, factor, dragged] = [null, 1, 1, 1, 1, false];
  const scale = () => usual * factor;
  const fitting = () => Math.min(1, Math.max(LEAST, (holder.clientWidth - 1) / width / usual));

  function middle() {
    const { left, top } = holder.getBoundingClientRect();
    return [left + holder.clientWidth / 2, top + holder.clientHeight / 2];
  }

  /** The place in the picture that is at this point of the screen. */
  function under(point) {
    const { left, top } = picture.getBoundingClientRect();
    return [(point[0] - left) / scale(), (point[1] - top) / scale()];
  }

  function bring(place, point) {
    picture.setAttribute("width", width * scale());
    picture.setAttribute("height", height * scale());
    const [nowX, nowY] = under(point);
    holder.scrollBy(Math.round((place[0] - nowX) * scale()), Math.round((place[1] - nowY) * scale()));
    onMove();
  }

  function zoomTo(wanted, point = middle()) {
    const place = under(point);
    factor = Math.max(fitting(), Math.min(MOST, wanted));
    bring(place, point);
  }

  const actions = {
    in: () => zoomTo(factor * STEP),
    out: () => zoomTo(factor / STEP),
    fit: () => zoomTo(0),
    usual: () => zoomTo(1),
  };

  function onWheel(event) {
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    event.preventDefault();
    const notches = (event.deltaY * (event.deltaMode ? 33 : 1)) / (event.ctrlKey ? 25 : 100); // a pinch on a touchpad
    zoomTo(factor * STEP ** -Math.max(-2, Math.min(2, notches)), [event.clientX, event.clientY]);
  }

  function onPointerMove(event) {
    const [was, now] = [pointers.get(event.pointerId), [event.clientX, event.clientY]];
    const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    if (!was || (!dragged && apart(was, now) < DRAG_PX)) return;
    dragged = true;
    holder.setPointerCapture(event.pointerId);
    const other = [...pointers.values()].find((each) => each !== was);
    pointers.set(event.pointerId, now);
    if (other) zoomTo((factor * apart(now, other)) / (apart(was, other) || 1), other);
    else holder.scrollBy(was[0] - now[0], was[1] - now[1]);
  }

  function onKey(event) {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const pan = (x, y) => () => holder.scrollBy(x * holder.clientWidth, y * holder.clientHeight);
    const keys = {
      ...{ "+": actions.in, "=": actions.in, "-": actions.out, 0: actions.fit, 1: actions.usual },
      ...{ ArrowLeft: pan(-0.2, 0), ArrowRight: pan(0.2, 0), ArrowUp: pan(0, -0.2), ArrowDown: pan(0, 0.2) },
      ...{ PageUp: pan(-0.9, 0), PageDown: pan(0.9, 0), Home: pan(-1e4, 0), End: pan(1e4, 0) },
    };
    if (!(event.key in keys)) return;
    event.preventDefault();
    keys[event.key]();
  }

  holder.addEventListener("wheel", onWheel, { passive: false });
  holder.addEventListener("keydown", onKey);
  holder.addEventListener("scroll", onMove);
  holder.addEventListener("pointerdown", (event) => {
    const onScrollbar = event.target === holder && (event.offsetX >= holder.clientWidth || event.offsetY >= holder.clientHeight);
    if (pointers.size === 0) dragged = false;
    if (event.button === 0 && !onScrollbar) pointers.set(event.pointerId, [event.clientX, event.clientY]);
  });
  holder.addEventListener("pointermove", onPointerMove);
  for (const name of ["pointerup", "pointercancel"]) {
    window.addEventListener(name, (/** @type {PointerEvent} */ event) => pointers.delete(event.pointerId));
  }
  holder.addEventListener("click", (event) => dragged && event.stopImmediatePropagation(), { capture: true });

  return {
    actions,
    factor: () => factor,
    /** The stretch of the picture that is in view, and `margin` more on each side. */
    span: (margin) => [holder.scrollLeft / scale() - margin, (holder.scrollLeft + holder.clientWidth) / scale() + margin],
    /** At the usual size, at which all tracks are in view. */
    centre(x, y) {
      factor = 1;
      bring([x, y], middle());
    },
    /** Shows a new picture, about where the last one was. */
    hold(fresh, size, zoom) {
      const share = holder.scrollLeft > 0 ? under(middle())[0] / width : 0;
      [picture, [width, height], usual] = [fresh, size, zoom];
      holder.replaceChildren(picture);
      holder.style.setProperty("--height", `${Math.ceil(height * usual)}px`);
      factor = Math.max(fitting(), factor);
      bring([share * width, height / 2], middle());
    },
  };
}
