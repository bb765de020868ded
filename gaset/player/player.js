// Puts the views together, and keeps them on one clock.
import { Clock } from "./clock.js";
import { Curves } from "./curves.js";
import { LaneView } from "./lane.js";
import { followTheme } from "../maps/marks.js";
import { momentOf, readRace } from "./race.js";
import { Share } from "./share.js";
import { Transport } from "./transport.js";
import { Why } from "./why.js";
import { partsOf, plain, quote, setText, whole, wordingOf } from "../formatting.js";

const SIDES = ["agent", "baseline"];
const DASHES = { solid: ["solid", "none"], dash: ["dashed", "6 4"], dot: ["dotted", "2 3"] };
const MILLISECONDS_BETWEEN_TEXTS = 120; // faster cannot be read, and costs a layout a frame

export class Player {
  /** A player that owns the page answers to keys wherever the focus is. */
  constructor(root, { ownsPage = true } = {}) {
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

    this.share = new Share(this.parts.share, this.clock, [...root.querySelectorAll("canvas")]);
    this.wording = wordingOf(root); // before any of the user's text is in it

    this.listening = new AbortController();
    const { signal } = this.listening;
    const onKey = (event) => this.transport.onKey(event, root, ownsPage);
    const onClickerKey = (event) => this.race?.presenting && this.transport.onClickerKey(event);
    document.addEventListener("keydown", onKey, { signal });
    document.addEventListener("keydown", onClickerKey, { signal, capture: true });
    this.resizes = new ResizeObserver(() => this.layOut());
    this.resizes.observe(root.querySelector("canvas"));
  }

  /** New questions open on their result, or where a link says. The same ones keep the position. */
  load(scene, data) {
    const race = readRace(scene, data);
    const { clock } = this;
    if (race.streamId !== this.race?.streamId || race.length !== clock.length) {
      clock.length = race.length;
      clock.position = Math.min(race.at ?? Infinity, race.length);
    }
    this.race = this.share.race = race;
    this.root.classList.toggle("presenting", Boolean(race.presenting));
    for (const [node, text] of this.wording) node.nodeValue = race.told(text);
    setText(this.parts.finding, race.finding);
    setText(this.parts.reason, race.reason);
    setText(this.parts.worst, `${plain(race.worst)}+`);
    for (const curves of this.curves) curves.load(race);
    this.layOut();
  }

  close() {
    this.clock.pause();
    this.resizes.disconnect();
    this.share.close();
    this.listening.abort();
  }

  layOut() {
    if (!this.root.isConnected || !this.race) return;
    const theme = followTheme(this.root) ? "dark" : "light";
    this.race.lanes.forEach(({ colour, dash }, i) => {
      const look = { "": colour[theme], "-border": DASHES[dash][0], "-dashes": DASHES[dash][1] };
      for (const part in look) this.root.style.setProperty(`--${SIDES[i]}${part}`, look[part]);
    });
    this.lanes.forEach((view, i) => view.load(this.race, this.race.lanes[i]));
    this.#draw();
  }

  #draw() {
    const { clock, race } = this;
    if (!race) return;
    for (const view of this.lanes) view.map.draw(momentOf(race, clock));
    for (const curves of this.curves) curves.draw(clock);

    const now = performance.now();
    const isTooSoon = this.wasPlaying && now - this.writtenAt < MILLISECONDS_BETWEEN_TEXTS;
    this.wasPlaying = clock.playing;
    if (clock.playing && isTooSoon) return;
    this.writtenAt = now;
    const question = race.questions[race.starters + clock.count - 1];
    const caption = `${race.told("Question")} ${whole(clock.count)}: ${quote(question)}`;
    setText(this.parts.question, clock.count ? caption : "Press Play to begin.");
    for (const view of this.lanes) view.writeScores(clock.count);
    this.parts.ahead.style.visibility = clock.count < race.length ? "" : "hidden";
    this.transport.write();
    this.why.write(race, clock.count);
  }
}
