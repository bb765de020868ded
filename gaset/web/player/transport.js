// Play, pause, step, scrub and speed, by pointer and by keyboard.
import { pageKeys } from "../clicker.js";
import { clamp, partsOf, setText, whole } from "../formatting.js";

const CLICKER_TOGGLES = [".", "b", "B", "F5"]; // its "blank screen" and "start show" buttons

export class Transport {
  constructor(bar, clock) {
    this.clock = clock;
    this.parts = partsOf(bar);
    const { back, toggle, forward, scrub, number, speed } = this.parts;
    back.onclick = () => clock.pause(clock.count - 1);
    toggle.onclick = () => clock.toggle();
    forward.onclick = () => clock.pause(clock.count + 1);
    scrub.oninput = () => clock.pause(scrub.valueAsNumber);
    number.onfocus = () => clock.pause();
    number.onchange = () => {
      this.written = null;
      clock.pause(number.value === "" ? clock.count : number.valueAsNumber);
    };
    speed.onchange = () => (clock.speed = Number(speed.value));
    speed.value = clock.speed;
  }

  write() {
    const { count, length, playing } = this.clock;
    const { toggle, toggleText, scrub, number, total } = this.parts;
    toggle.classList.toggle("playing", playing);
    setText(toggleText, playing ? "Pause" : "Play");
    scrub.max = number.max = length;
    scrub.value = count;
    if (count !== this.written) number.value = this.written = count; // not over what is being typed
    setText(total, `of ${whole(length)}`);
  }

  /** Keys work unless the focused control has its own use for them. */
  onKey(event, root, ownsPage) {
    const path = event.composedPath();
    const [target, inside] = [path[0], path.includes(root)];
    const isPage = target === document.body || target.contains(root.getRootNode().host ?? root);
    const ownsKey = target.matches?.(
      event.key === " "
        ? "button, select, summary, [type=checkbox]"
        : "select, input[type=number], .answer",
    );
    if (!(inside || (isPage && ownsPage)) || ownsKey) return;
    if (event.ctrlKey || event.metaKey || event.altKey) return;

    const { clock } = this;
    const stride = event.shiftKey ? 10 : 1;
    const action = {
      " ": () => clock.toggle(),
      ArrowLeft: () => clock.pause(clock.count - stride),
      ArrowRight: () => clock.pause(clock.count + stride),
      Home: () => clock.pause(0),
      End: () => clock.pause(clock.length),
      "+": () => this.#changeSpeed(1),
      "=": () => this.#changeSpeed(1),
      "-": () => this.#changeSpeed(-1),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** What a slide clicker's key does. */
  onClicker(key) {
    const { clock } = this;
    const turn = (by) => clock.pause(by > 0 && clock.count === clock.length ? 1 : clock.count + by);
    return CLICKER_TOGGLES.includes(key) ? () => clock.toggle() : pageKeys(turn)[key];
  }

  #changeSpeed(by) {
    const { speed } = this.parts;
    speed.selectedIndex = clamp(speed.selectedIndex + by, 0, speed.length - 1);
    speed.onchange();
  }
}
