// One policy's card: its name, scores and map, and the text under the pointer.
import { MapView } from "../maps/map.js";
import { addFromTemplate, amount, fine, partsOf, quote, setText, whole } from "../formatting.js";

export class LaneView {
  constructor(lanes, side, clock) {
    const card = addFromTemplate(lanes, lanes);
    card.dataset.side = side;
    this.parts = partsOf(card);
    const { map, tip } = this.parts;
    this.map = new MapView(map);
    this.map.describeIn(tip, (row) => this.#describe(row));
    map.onclick = ({ offsetX, offsetY }) => {
      const step = this.map.rowAt(offsetX, offsetY) - this.race.starters;
      if (step >= 0) clock.pause(step + 1);
    };
  }

  load(race, lane) {
    Object.assign(this, { race, lane });
    setText(this.parts.name, lane.name);
    this.map.load(lane.plot);
  }

  writeScores(count) {
    const { parts, lane, race } = this;
    const { created, mismatch, total } = lane.scores;
    this.count = count;
    setText(parts.created, whole(created[count]));
    setText(parts.mismatch, amount(mismatch[count]));
    setText(parts.total, amount(total[count]));
    setText(
      parts.outcome,
      count ? this.#outcome(count - 1) : race.told("Waiting for the first question"),
    );
    parts.map.ariaLabel = race.told(
      `Map for ${lane.name}. After ${whole(count)} questions: ${whole(created[count])} new ` +
        `answers, and a mismatch of ${amount(mismatch[count])}.`,
    );
  }

  #outcome(step) {
    const { lane, race } = this;
    if (lane.creates[step]) return race.told("★ Paid for a new answer");
    return `Mismatch ${fine(lane.loss(step))}, reusing ${quote(race.questions[lane.best(step)])}`;
  }

  #describe(row) {
    const { map, tipText, tipDetail } = this.parts;
    const step = row - this.race.starters;
    map.style.cursor = step >= 0 ? "pointer" : "";
    if (row < 0) return;

    setText(tipText, this.race.questions[row]);
    if (step < 0) setText(tipDetail, "A starting entry");
    else {
      const fate = step < this.count ? this.#outcome(step) : "Still to come";
      setText(tipDetail, `${this.race.told("Question")} ${whole(step + 1)} · ${fate}`);
    }
  }
}
