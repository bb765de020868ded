// One policy's card: its name, shares and map, and the lines about what is on it.
import { MapView } from "../maps/map.js";
import { isEntry } from "../maps/points.js";
import { OUTCOMES, momentOf } from "./race.js";
import { Recent } from "./recent.js";
import { Shading, depthOf } from "./shading.js";
import { addFromTemplate, partsOf, setQuoted, setText } from "../formatting.js";
import { amount, counted, percent, whole } from "../formatting.js";

export class LaneView {
  /** `side` is 0 for the agent and 1 for the baseline. */
  constructor(player, side, name) {
    const card = addFromTemplate(player.parts.lanes, player.parts.lanes);
    card.dataset.side = name;
    Object.assign(this, { side, selection: player.selection, parts: partsOf(card) });
    for (const swatch of card.querySelectorAll(".ramp i")) {
      swatch.style.setProperty("--depth", percent(depthOf(parseInt(swatch.textContent) / 100)));
    }
    this.recent = new Recent(this.parts);
    this.map = new MapView(this.parts.map, player.viewport);
    this.map.describeIn(this.parts.tip, (row) => this.#describe(row));
    this.map.onClick = (row) => {
      const isNewEntry = this.#isEntry(row) && row !== this.chosen.hub;
      if (isNewEntry) player.showEntry(side, row);
      else {
        if (row >= this.race.starters) player.explain(side, row - this.race.starters);
        if (this.selection.entry) this.selection.change({ entry: null });
      }
      this.#describe(row);
    };
  }

  get chosen() {
    return this.selection.lanes[this.side];
  }

  load(race) {
    Object.assign(this, { race, lane: race.lanes[this.side] });
    setText(this.parts.name, this.lane.name);
    this.parts.costs.hidden = race.cost === null;
    this.recent.load(race, this.side);
    this.map.load(this.lane.plot);
  }

  /** The last race's shading stays until this one's has come, so that the plane does not flash. */
  shade(shadings) {
    const ours = shadings?.sceneId === this.race.sceneId && shadings.lanes[this.side];
    this.shading = ours ? new Shading(ours, this.map.palette.accent) : null;
    this.isShadingOld = shadings?.raceId !== this.race.id;
  }

  draw(clock) {
    const { count } = clock;
    this.recent.draw(clock);
    this.map.draw({
      ...momentOf(this.race, clock),
      ...this.chosen,
      shading: this.shading?.at(count),
    });
    Object.keys(OUTCOMES).forEach((outcome, i) => {
      this.parts.bar.children[i].style.width = `${100 * this.lane.share(outcome, count)}%`;
    });
  }

  write({ count, playing }) {
    const { parts, lane, race } = this;
    const { scores } = lane;
    this.count = count;
    this.recent.write(count);
    for (const outcome in OUTCOMES) {
      setText(parts[outcome] ?? parts.created, whole(scores[outcome][count]));
      setText(parts[`${outcome}Share`], lane.percent(outcome, count));
    }
    setText(parts.mismatch, amount(scores.mismatch[count]));
    setText(parts.total, amount(scores.total[count]));
    const shares = Object.keys(OUTCOMES).map((each) => `${whole(scores[each][count])} ${each}`);
    const after = race.told(counted(count, "question"));
    parts.map.ariaLabel = `Map for ${lane.name}. After ${after}: ${shares.join(", ")}.`;

    const isChoosing = Boolean(this.selection.steps);
    [parts.outcome.hidden, parts.found.hidden] = [isChoosing, !isChoosing];
    parts.found.ariaLive = playing ? "off" : "polite";
    if (isChoosing) this.#writeFound();
    else if (count) setQuoted(parts.outcome, ...this.#outcome(count - 1));
    else setQuoted(parts.outcome, race.told("Waiting for the first question"));
    this.#writeLegend(isChoosing);
  }

  #writeLegend(isChoosing) {
    const { parts, shading, race } = this;
    parts.shading.hidden = isChoosing || !shading;
    parts.starters.hidden = isChoosing || Boolean(shading) || !race.starters;
    if (!shading) return;
    const isChanging = shading.counts.length > 1;
    const when = isChanging ? `after ${whole(shading.takenAt(this.count))}` : "";
    setText(parts.shadingAge, this.isShadingOld ? "updating" : when);
  }

  /** How this policy has done so far on the questions that are singled out. */
  #writeFound() {
    const { lane, race, selection, chosen, count } = this;
    const come = selection.steps.filter((step) => step < count);
    const tally = { paid: 0, right: 0, wrong: 0 };
    for (const step of come) tally[lane.outcome(step)]++;
    const outcomes = Object.keys(tally).slice(chosen.hub === null ? 0 : 1);
    const results = come.length
      ? `: ${outcomes.map((each) => `${whole(tally[each])} ${each}`).join(", ")}`
      : "";
    const soFar = come.length < selection.steps.length;
    const questions = race.told(counted(selection.steps.length, "question"));
    const text = (soFar ? `${whole(come.length)} of ${questions} so far` : questions) + results;

    if (chosen.hub !== null)
      return setQuoted(this.parts.found, "", race.questions[chosen.hub], ` served ${text}`);
    if (selection.entry) return setQuoted(this.parts.found, `The same ${text}`);
    const entries = chosen.entries.filter((row) => row < race.starters + count).length;
    const also = selection.text ? ` · in ${counted(entries, "entry", "entries")}` : "";
    setQuoted(this.parts.found, text + also);
  }

  /** Our words, and the entry to quote after them. */
  #outcome(step) {
    const { lane, race } = this;
    if (lane.creates[step]) return [race.told("★ Paid for a new answer")];
    const judged = lane.wrong[step] ? "✕ Wrongly reused " : "● Rightly reused ";
    return [judged, race.questions[lane.best(step)]];
  }

  #isEntry(row) {
    return row < this.race.starters + this.count && isEntry(this.lane.plot.kinds[row]);
  }

  #describe(row) {
    const { map, tipText, tipDetail, tipOffer } = this.parts;
    const step = row - this.race.starters;
    map.style.cursor = row >= 0 ? "pointer" : this.map.viewport.zoom > 1 ? "grab" : "";
    if (row < 0) return;

    setText(tipText, this.race.questions[row]);
    const name =
      step < 0 ? "A starting entry" : `${this.race.told("Question")} ${whole(step + 1)} · `;
    const [fate, entry] =
      step < 0 ? [""] : step < this.count ? this.#outcome(step) : ["Still to come"];
    setQuoted(tipDetail, name + fate, entry);
    const again = step < 0 ? "" : "Click again to see why it was paid for.";
    const offer = row === this.chosen.hub ? again : "Click to see what it served.";
    setText(tipOffer, this.#isEntry(row) ? offer : "");
  }
}
