// Puts the views together, and keeps them on one clock.
import { Clock } from "./clock.js";
import { Curves } from "./curves.js";
import { LaneView } from "./lane.js";
import { channels } from "./marks.js";
import { readRace } from "./race.js";
import { Transport } from "./transport.js";
import { Why } from "./why.js";
import { partsOf, plain, quote, setText, whole } from "./words.js";

const SIDES = ["agent", "baseline"];
const MILLISECONDS_BETWEEN_TEXTS = 120; // faster cannot be read, and costs a layout a frame

class Player {
  constructor(root) {
    const redraw = () => this.#draw();
    this.root = root;
    this.parts = partsOf(root);
    this.clock = new Clock(redraw);
    this.lanes = SIDES.map((side) => new LaneView(this.parts.lanes, side, this.clock));
    this.transport = new Transport(this.parts.transport, this.clock);
    this.curves = [
      new Curves(this.parts.curves, "total", "Total cost so far"),
      new Curves(this.parts.curves, "mismatch", "Mismatch so far"),
    ];
    this.why = new Why(this.parts.why, redraw);

    this.onKey = (event) => this.transport.onKey(event, root);
    document.addEventListener("keydown", this.onKey);
    this.resizes = new ResizeObserver(() => this.#layOut());
    this.resizes.observe(root.querySelector("canvas"));
  }

  /** New questions open on their result. The same questions keep the position. */
  load(data) {
    const race = readRace(data);
    const isSame = race.id === this.race?.id && race.length === this.race.length;
    this.race = race;
    if (!isSame) this.clock.position = this.clock.length = race.length;
    setText(this.parts.finding, race.finding);
    setText(this.parts.reason, race.reason);
    setText(this.parts.worst, `${plain(race.worst)}+`);
    for (const curves of this.curves) curves.load(race);
    this.#layOut();
  }

  close() {
    this.clock.pause();
    this.resizes.disconnect();
    document.removeEventListener("keydown", this.onKey);
  }

  #layOut() {
    if (!this.root.isConnected) return;
    const [red, green, blue] = channels(getComputedStyle(this.root).color);
    this.root.classList.toggle("dark", red + green + blue > 382); // light text, so a dark page
    this.lanes.forEach((view, i) => view.load(this.race, this.race.lanes[i]));
    this.#draw();
  }

  #draw() {
    const { clock, race } = this;
    for (const view of this.lanes) view.map.draw(clock);
    for (const curves of this.curves) curves.draw(clock);

    const now = performance.now();
    const isTooSoon = this.wasPlaying && now - this.writtenAt < MILLISECONDS_BETWEEN_TEXTS;
    this.wasPlaying = clock.playing;
    if (clock.playing && isTooSoon) return;
    this.writtenAt = now;
    const question = race.questions[race.starters + clock.count - 1];
    const caption = `Question ${whole(clock.count)}: ${quote(question)}`;
    setText(this.parts.question, clock.count ? caption : "Press Play to begin.");
    for (const view of this.lanes) view.writeScores(clock.count);
    this.parts.ahead.style.visibility = clock.count < race.length ? "" : "hidden";
    this.transport.write();
    this.why.write(race, clock.count);
  }
}

const players = new WeakMap();

// Streamlit calls this again whenever the data or the theme changes.
export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".player");
  if (!players.has(root)) players.set(root, new Player(root));
  const player = players.get(root);
  player.load(data);
  return () => {
    player.close();
    players.delete(root);
  };
}
