// One policy's shares paid and wrong among the latest questions. Unlike a running total, these show
// it learning, and reacting. The lines are drawn once, and uncovered as the race plays.
import { cornersOf } from "./curves.js";
import { counted, percent, setText } from "../formatting.js";

const RECENT = ["paid", "wrong"];

/** How many questions count as the latest, each lane's lines, and a top for their common scale. */
export function recentOf(race) {
  const size = Math.min(100, Math.max(Math.round(race.length / 4), 1));
  const shareAt = (running, count) =>
    (running[count] - running[Math.max(count - size, 0)]) / (Math.min(count, size) || 1);
  // A share of the first few questions is mostly luck.
  const counts = cornersOf(race).filter((count) => count >= size / 3);
  const lanes = race.lanes.map(({ scores }) =>
    Object.fromEntries(RECENT.map((name) => [name, counts.map((n) => shareAt(scores[name], n))])),
  );
  const highest = Math.max(0.1, ...lanes.flatMap((lane) => Object.values(lane).flat()));
  const title = race.told(`Last ${counted(size, "question")}`);
  return { title, shareAt, counts, lanes, top: Math.ceil(10 * highest - 1e-9) / 10 };
}

export class Recent {
  /** `parts` are those of the lane's card. */
  constructor(parts) {
    this.parts = parts;
  }

  load(race, side) {
    const { parts } = this;
    const { title, shareAt, counts, lanes, top } = recentOf(race);
    Object.assign(this, { shareAt, length: race.length, lane: race.lanes[side] });
    const across = (count) => (100 * count) / race.length;
    for (const name of RECENT) {
      const corners = lanes[side][name].map((share, i) => [across(counts[i]), 100 * (1 - share / top)]);
      parts[`${name}Line`].setAttribute("points", corners.join(" "));
    }
    setText(parts.recentTitle, title);
    setText(parts.recentTop, percent(top));
    parts.shift.hidden = race.shiftAt === null;
    parts.shift.style.left = `${across(race.shiftAt)}%`;
    const ends = RECENT.map((name) => {
      const shares = lanes[side][name];
      return `${name} goes from ${percent(shares[0])} to ${percent(shares.at(-1))}`;
    });
    parts.recentPlot.ariaLabel = `${title}, as the run goes on: ${ends.join(", and ")}.`;
  }

  draw({ position }) {
    const hidden = 100 - (100 * position) / this.length;
    this.parts.recentLines.style.clipPath = `inset(-4px ${hidden}% -4px -4px)`;
  }

  write(count) {
    for (const name of RECENT) {
      setText(this.parts[`${name}Now`], percent(this.shareAt(this.lane.scores[name], count)));
    }
  }
}
