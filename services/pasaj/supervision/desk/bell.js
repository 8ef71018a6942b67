// The sound of the desk's bell (BAT 8).

import { byId } from "./dom.js";

const STRIKE_MS = 800;

/** Returns a function that starts or stops the ringing. Browsers allow sound only after a click or a key. */
export function bell() {
  const audio = new AudioContext();
  let timer = null;

  const showBlocked = () => (byId("sound").hidden = audio.state === "running");
  audio.addEventListener("statechange", showBlocked);
  showBlocked();
  for (const kind of ["click", "keydown"]) document.addEventListener(kind, () => audio.resume());

  function strike() {
    if (audio.state !== "running") return;
    const tone = new OscillatorNode(audio, { type: "triangle", frequency: 1046 });
    const level = new GainNode(audio);
    level.gain.setValueAtTime(0.3, audio.currentTime).exponentialRampToValueAtTime(0.001, audio.currentTime + 0.6);
    tone.connect(level).connect(audio.destination);
    tone.start();
    tone.stop(audio.currentTime + 0.6);
  }

  return (ringing) => {
    if (ringing && timer === null) timer = setInterval(strike, STRIKE_MS);
    if (!ringing) {
      clearInterval(timer);
      timer = null;
    }
  };
}
