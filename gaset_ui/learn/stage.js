// Shows one of a lesson's frames. Python draws them all, and escapes any text in them.

const MILLISECONDS_A_FRAME = 550;

/** Make `live` match `wanted` in place, so that shapes glide and buttons keep the focus. */
function morph(live, wanted) {
  const children = [...wanted.childNodes];
  while (live.childNodes.length > children.length) live.lastChild.remove();
  children.forEach((child, i) => {
    const old = live.childNodes[i];
    if (!old) live.append(child);
    else if (old.nodeName !== child.nodeName) old.replaceWith(child);
    else if (child.nodeType === Node.TEXT_NODE) old.data = child.data;
    else {
      for (const name of old.getAttributeNames())
        if (!child.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of child.attributes) old.setAttribute(name, value);
      morph(old, child);
    }
  });
}

class Stage {
  constructor(root) {
    this.root = root;
    this.part = (name) => root.querySelector(`[data-part=${name}]`);
    const slider = this.part("slider");
    slider.oninput = () => this.#choose(slider.valueAsNumber, false);
    slider.onchange = () => this.#choose(slider.valueAsNumber);
    this.part("choice").onchange = ({ target }) => this.#choose(Number(target.value));
    this.part("play").onclick = () => (this.timer ? this.#choose(this.stop) : this.#play());
    this.part("picture").onclick = ({ target }) => {
      const { action, stop } = target.closest("[data-action], [data-stop]")?.dataset ?? {};
      if (action) this.send("action", action);
      if (stop) this.#choose(Number(stop));
    };
  }

  load(data, send) {
    const isNew = data.number !== this.data?.number;
    // Until the server has echoed the last move, the control here is ahead of it.
    const follows = isNew || (this.awaited === null && data.stop !== this.data.stop);
    if (isNew || data.stop === this.awaited) this.awaited = null;
    Object.assign(this, { data, send });
    if (isNew) this.#open();
    this.#show(follows ? data.stop : this.stop);
    this.root.querySelector(".entries")?.scrollTo(0, 0);
  }

  pause() {
    this.timer = clearInterval(this.timer);
    this.part("play").textContent = "Play";
    this.part("said").ariaLive = "polite";
  }

  #open() {
    const { number, kind, label, text, task, frames } = this.data;
    this.pause();
    Object.assign(this.root.dataset, { lesson: number, kind });
    this.part("text").innerHTML = text;
    this.part("task").textContent = task;
    this.part("label").textContent = this.part("choice").ariaLabel = label;
    this.part("slider").max = frames.length - 1;
    this.part("picture").replaceChildren();
    const options = (kind === "choice" ? frames : []).map(({ stop }, value) => {
      const option = document.createElement("label");
      const input = document.createElement("input");
      option.append(Object.assign(input, { type: "radio", name: "stop", value }), stop);
      return option;
    });
    this.part("choice").replaceChildren(...options);
  }

  #show(stop) {
    const frame = this.data.frames[stop];
    const wanted = Object.assign(document.createElement("template"), { innerHTML: frame.picture });
    this.stop = stop;
    morph(this.part("picture"), wanted.content);
    Object.assign(this.part("slider"), { value: stop, ariaValueText: frame.stop });
    if (this.data.kind === "choice") this.part("choice").children[stop].control.checked = true;
    this.part("value").textContent = frame.stop;
    this.part("finding").textContent = frame.finding;
    this.part("reason").textContent = frame.detail;
  }

  /** The server hears only of where the control comes to rest: it keeps the URL and the link. */
  #choose(stop, isAtRest = true) {
    this.pause();
    this.#show(stop);
    if (!isAtRest) return;
    this.awaited = stop;
    this.send("move", [this.data.number, stop]);
  }

  #play() {
    const last = this.data.frames.length - 1;
    this.part("play").textContent = "Pause";
    this.part("said").ariaLive = "off"; // too quick to be read aloud
    this.#show(0);
    this.timer = setInterval(
      () => (this.stop + 1 < last ? this.#show(this.stop + 1) : this.#choose(last)),
      MILLISECONDS_A_FRAME,
    );
  }
}

const stages = new WeakMap();

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".stage");
  if (!stages.has(root)) stages.set(root, new Stage(root));
  stages.get(root).load(data, setTriggerValue);
  return () => stages.get(root).pause();
}
