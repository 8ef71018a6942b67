// Which past moment is shown, and how it moves.

import { fetchReel } from "./reel.js";

const TICK_MS = 100;

/** `onChange` hears of each change. `time` and `status` change together, once the record has answered. */
export function player(onChange) {
  let [wanted, crossing, fetching, timer] = [null, "", false, null];

  async function settle(anew = false) {
    const { reel } = state;
    if (fetching || wanted === null) return;
    if (!anew && reel?.crossing === crossing && reel.covers(wanted)) {
      Object.assign(state, { time: wanted, status: reel.statusAt(wanted), problem: "" });
      return onChange();
    }
    const asked = wanted;
    fetching = true;
    const fetched = await fetchReel(asked, crossing).catch((error) => error);
    fetching = false;
    if (wanted === null) return;
    if (fetched instanceof Error) return state.fail(fetched.message);
    Object.assign(state, { reel: fetched, time: asked, status: fetched.statusAt(asked), problem: "" });
    if (wanted !== asked) onChange(); // so that a slider which is dragged shows something on its way
    settle();
  }

  const state = {
    reel: null,
    time: null,
    status: null,
    problem: "",
    speed: 1,
    playing: () => timer !== null,
    wanted: () => wanted,
    seek(time) {
      wanted = time;
      settle();
    },
    /** Events, and so the steps between them, are then those of this crossing. */
    narrow(id) {
      if (id === crossing) return;
      crossing = id;
      settle();
    },
    play() {
      let [before, checked] = [performance.now(), null];
      timer ??= setInterval(() => {
        const [passed, last] = [performance.now() - before, Date.parse(state.reel?.record.last)];
        before += passed;
        if (fetching) return;
        if (wanted < last) state.seek(Math.min(last, wanted + Math.round(passed * state.speed)));
        else if (Object.is(checked, last)) state.pause();
        else {
          checked = last;
          settle(true); // the record may have grown
        }
      }, TICK_MS);
      onChange();
    },
    pause() {
      if (timer === null) return;
      clearInterval(timer);
      timer = null;
      onChange();
    },
    /** Nothing is shown, and nothing kept. */
    fail(problem = "") {
      clearInterval(timer);
      [wanted, timer] = [null, null];
      Object.assign(state, { reel: null, time: null, status: null, problem });
      onChange();
    },
  };
  return state;
}
