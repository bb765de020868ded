// The stage inside Streamlit. The server keeps the URL and the link under the lesson.
import { listenToClicker, pageKeys } from "../../gaset/web/clicker.js";
import { clamp } from "../../gaset/web/formatting.js";
import { Stage } from "../../gaset/web/lessons/stage/stage.js";
import { unlessOutdated } from "../shared/component.js";

const mounts = new WeakMap();

/** It lasts as long as its stage, so that no press falls between two calls. */
function mountOn(root) {
  const mount = { stage: new Stage(root), wanted: null };
  const listening = new AbortController();
  // Quick presses count from the lesson that was asked for, which may not be on show yet.
  const turn = (by) => {
    const { number, last } = mount.stage.data;
    mount.wanted = clamp((mount.wanted ?? number) + by, 1, last);
    mount.send("lesson", mount.wanted);
  };
  const actionFor = (key) => (root.isConnected ? pageKeys(turn)[key] : listening.abort());
  listenToClicker(actionFor, listening.signal);
  addEventListener("pointerdown", () => (mount.wanted = null), { signal: listening.signal });
  return mount;
}

export default unlessOutdated(({ data, parentElement, setTriggerValue }) => {
  const root = parentElement.querySelector(".stage");
  if (!mounts.has(root)) mounts.set(root, mountOn(root));
  const mount = Object.assign(mounts.get(root), { send: setTriggerValue });
  if (mount.wanted === data.number) mount.wanted = null;
  mount.stage.load(data, (stop) => setTriggerValue("move", [data.number, stop]));
  return () => mount.stage.pause();
});
