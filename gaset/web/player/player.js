// Puts the views together, and keeps them on one clock.
import { Clock } from "./clock.js";
import { Curves, chartsOf } from "./curves.js";
import { LaneView } from "./lane.js";
import { Listing } from "./listing.js";
import { listenToClicker } from "../clicker.js";
import { zoomButtons } from "../maps/gestures.js";
import { followTheme } from "../maps/marks.js";
import { Viewport } from "../maps/viewport.js";
import { readRace } from "./race.js";
import { Selection } from "./selection.js";
import { Share } from "./share.js";
import { Transport } from "./transport.js";
import { Why } from "./why.js";
import { partsOf, setQuoted, setText, whole, wordingOf } from "../formatting.js";

const SIDES = ["agent", "baseline"];
const DASHES = { solid: ["solid", "none"], dash: ["dashed", "6 4"], dot: ["dotted", "2 3"] };
const MILLISECONDS_BETWEEN_TEXTS = 120; // faster cannot be read, and costs a layout a frame

export class Player {
  side = 0; // the lane that Why explains, and whose wrong answers are listed
  viewport = new Viewport();
  listening = new AbortController();

  /** A player that owns the page answers to keys wherever the focus is. */
  constructor(root, { ownsPage = true } = {}) {
    const parts = partsOf(root);
    const { signal } = this.listening;
    Object.assign(this, { root, parts });
    this.clock = new Clock(() => this.#draw());
    this.selection = new Selection(parts, () => this.#turnTo(this.side));
    this.lanes = SIDES.map((name, side) => new LaneView(this, side, name));
    this.transport = new Transport(parts.transport, this.clock);
    this.curves = [0, 1, 2].map(() => new Curves(parts.curves));
    this.why = new Why(parts.why);
    this.listing = new Listing(parts.listing, this.selection, (step) => {
      this.explain(this.side, step);
      parts.why.scrollIntoView({ block: "nearest" });
    });
    this.share = new Share(parts.share, this.clock, this.lanes, signal);
    this.tabs = [...root.querySelectorAll(".tabs button")];
    for (const tab of this.tabs) tab.onclick = () => this.#turnTo(SIDES.indexOf(tab.value));
    parts.explore.append(zoomButtons(this.viewport));
    // While it plays, the clock draws each frame anyway.
    this.viewport.addEventListener("change", () => this.clock.playing || this.#draw());
    this.wording = wordingOf(root); // before any of the user's text is in it

    const onKey = (event) => this.transport.onKey(event, root, ownsPage);
    // Escape first clears what is marked on the maps, as it does elsewhere.
    const leave = () => (this.selection.steps ? this.selection.clear() : this.onLeave());
    const onClicker = (key) => (key === "Escape" ? leave : this.transport.onClicker(key));
    listenToClicker((key) => this.race?.presenting && onClicker(key), signal);
    document.addEventListener("keydown", onKey, { signal });
    const onEscape = ({ key }) => key === "Escape" && !parts.share.open && this.selection.clear();
    root.addEventListener("keydown", onEscape, { signal });
    this.resizes = new ResizeObserver(() => this.layOut());
    this.resizes.observe(root.querySelector("canvas"));
  }

  /** New questions open on their result, or where a link says. The same ones keep the position. */
  load(scene, data) {
    const [before, race] = [this.race, readRace(scene, data)];
    const { clock } = this;
    if (race.streamId !== before?.streamId || race.length !== clock.length) {
      clock.length = race.length;
      clock.position = Math.min(race.at ?? Infinity, race.length);
    }
    this.race = this.share.race = race;
    if (race.sceneId !== before?.sceneId) {
      this.viewport.reset();
      for (const [node, text] of this.wording) node.nodeValue = race.told(text);
    }
    this.root.classList.toggle("presenting", Boolean(race.presenting));
    this.root.classList.toggle("shifting", race.shiftAt !== null);
    setText(this.parts.finding, race.finding);
    setText(this.parts.reason, race.reason);
    chartsOf(race).forEach((chart, i) => this.curves[i].load(race, ...chart));
    const isTwin = race.lanes[0].shortName === race.lanes[1].shortName;
    for (const label of this.root.querySelectorAll(".tabs button, .key [data-side]")) {
      const side = SIDES.indexOf(label.value ?? label.dataset.side);
      setText(label, race.lanes[side].shortName + (isTwin ? [", left", ", right"][side] : ""));
    }
    this.selection.load(race);
    this.listing.write(race, this.side);
    this.layOut();
  }

  /** It may come before or after its race. */
  shade(shadings) {
    this.shadings = shadings;
    if (!this.lanes[0].race) return;
    for (const view of this.lanes) view.shade(shadings);
    this.#draw();
  }

  explain(side, step) {
    if (side !== this.side) this.#turnTo(side);
    this.clock.pause(step + 1);
  }

  showEntry(side, row) {
    this.side = side;
    this.selection.change({ entry: { side, row } });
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
    for (const view of this.lanes) view.load(this.race);
    this.shade(this.shadings);
  }

  #turnTo(side) {
    this.side = side;
    for (const tab of this.tabs) tab.ariaPressed = tab.value === SIDES[side];
    this.parts.why.dataset.side = this.parts.listing.dataset.side = SIDES[side];
    this.listing.write(this.race, side);
    this.#draw();
  }

  #draw() {
    const { clock, race } = this;
    if (!race || this.lanes[0].race !== race) return;
    for (const view of [...this.lanes, ...this.curves]) view.draw(clock);

    const now = performance.now();
    const isTooSoon = this.wasPlaying && now - this.writtenAt < MILLISECONDS_BETWEEN_TEXTS;
    this.wasPlaying = clock.playing;
    if (clock.playing && isTooSoon) return;
    this.writtenAt = now;
    const question = race.questions[race.starters + clock.count - 1];
    const caption = [`${race.told("Question")} ${whole(clock.count)}: `, question];
    setQuoted(this.parts.question, ...(clock.count ? caption : ["Press Play to begin."]));
    for (const view of this.lanes) view.write(clock);
    this.parts.ahead.style.visibility = clock.count < race.length ? "" : "hidden";
    this.transport.write();
    this.why.write(race, race.lanes[this.side], clock.count);
  }
}
