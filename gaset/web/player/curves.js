// One running score, for both policies. The lines are drawn once, and uncovered as the race plays.
import { addFromTemplate, amount, partsOf, plain, setText, whole } from "../formatting.js";

const MOST_POINTS = 400;

/** Each one's score, title and format. */
export const chartsOf = (race) => [
  ["wrong", "Wrong answers so far", whole],
  race.cost === null
    ? ["paid", "New answers so far", whole]
    : ["total", "Total cost so far, in points", amount],
  ["mismatch", "Mismatch so far", amount],
];

/** The numbers of questions at which a line has a corner. */
export function cornersOf({ length }) {
  const points = Math.min(length, MOST_POINTS);
  return Array.from({ length: points + 1 }, (_, i) => Math.round((i * length) / points));
}

/** A round number at or above the value, whose half is round too. */
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10].find((step) => step * power >= value * 0.9999);
}

export class Curves {
  constructor(panel) {
    const figure = addFromTemplate(panel, panel);
    this.parts = partsOf(figure);
    this.lines = [...figure.querySelectorAll("polyline")];
    this.heads = [...figure.querySelectorAll(".head")];
  }

  /** `format` writes a value of the score. */
  load(race, score, title, format) {
    const { parts } = this;
    this.race = race;
    this.series = race.lanes.map((lane) => lane.scores[score]);
    const limit = score === "wrong" ? race.limit : null;
    const highest = Math.max(limit * race.length, ...this.series.map((values) => values.at(-1)));
    this.top = roundUp(Math.max(highest, format === whole ? 2 : 0) || 1);
    setText(parts.title, race.told(title));
    parts.key.hidden = score !== "wrong"; // the first chart's key serves all
    parts.limitKey.hidden = limit === null;
    setText(parts.limitKey, `Limit, ${plain(100 * limit)}%`);
    parts.limit.setAttribute(
      "d",
      limit === null ? "" : `M0 100L100 ${this.#down(limit * race.length)}`,
    );
    const counts = cornersOf(race);
    this.series.forEach((values, i) => {
      const corners = counts.map((n) => `${(100 * n) / race.length},${this.#down(values[n])}`);
      this.lines[i].setAttribute("points", corners.join(" "));
    });
    const ends = race.lanes.map(
      ({ name }, i) => `${name} ends on ${format(this.series[i].at(-1))}`,
    );
    parts.chart.ariaLabel = `${parts.title.textContent}. ${ends.join(". ")}.`;
    setText(parts.top, plain(this.top));
    setText(parts.half, plain(this.top / 2));
    setText(parts.end, whole(race.length));
  }

  draw({ position, count }) {
    const across = (100 * position) / this.race.length;
    this.parts.lines.style.clipPath = `inset(-4px ${100 - across}% -4px -4px)`;
    this.series.forEach((values, i) => {
      const before = values[Math.max(0, count - 1)];
      const value = values[count] - (values[count] - before) * (count - position);
      this.heads[i].style.translate = `${across}cqw ${this.#down(value)}cqh`;
    });
  }

  #down(value) {
    return 100 * (1 - value / this.top);
  }
}
