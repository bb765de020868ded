// The reasons for one decision: the candidates, the formula, the coin, and the two answers.
import { CANDIDATES } from "./race.js";
import { addFromTemplate, fine, partsOf, plain, setText } from "../formatting.js";

/** The heading and text that the policy's record gives this step, with its numbers filled in. */
function lineAt({ lines, chosen }, lane, step) {
  const [heading, text] = lines[chosen[step]];
  const action = lane.creates[step] ? "pay for a new answer" : "reuse the top entry";
  const fill = (_, name, isPlain) =>
    name === "action" ? action : (isPlain ? plain : fine)(lane.numbers[name][step]);
  return [heading, text.replace(/\{(\w+)(:plain)?\}/g, fill)];
}

export class Why {
  side = 0;

  constructor(panel, redraw) {
    this.panel = panel;
    this.parts = partsOf(panel);
    this.rows = Array.from({ length: CANDIDATES }, () => {
      const row = addFromTemplate(panel, this.parts.candidates);
      return { row, ...partsOf(row) };
    });
    const buttons = [...this.parts.sides.children];
    buttons.forEach((button, side) => {
      button.onclick = () => {
        for (const other of buttons) other.ariaPressed = String(other === button);
        this.side = side;
        panel.dataset.side = button.value;
        redraw();
      };
    });
  }

  write(race, count) {
    const { parts } = this;
    this.panel.classList.toggle("idle", count === 0);
    if (count === 0) return;

    const [lane, step] = [race.lanes[this.side], count - 1];
    const row = race.starters + step;
    const { hasBounds } = lane;
    setText(parts.ranking, hasBounds ? "Entries, by lowest lower bound" : "Entries, nearest first");
    setText(
      parts.measure,
      hasBounds ? "● predicted, ✕ true mismatch" : "● distance, ✕ true mismatch",
    );
    setText(parts.numbers, hasBounds ? "Lower to upper" : "Distance");
    this.#writeCandidates(race, lane, step, hasBounds);
    for (const [name, lines] of [["formula", lane.formulas], ["coin", lane.verdicts]]) {
      const [heading, text] = lineAt(lines, lane, step);
      setText(parts[`${name}Name`], heading);
      setText(parts[name], race.told(text));
    }
    setText(parts.servedNote, lane.creates[step] ? "new" : `mismatch ${fine(lane.loss(step))}`);
    setText(parts.served, race.answer(lane.creates[step] ? row : lane.best(step)));
    setText(parts.wanted, race.answer(row));
  }

  #writeCandidates(race, lane, step, hasBounds) {
    const first = step * CANDIDATES;
    const values = [lane.lcb, lane.ucb, lane.actual]
      .flatMap((array) => [...array.subarray(first, first + CANDIDATES)])
      .filter(Number.isFinite);
    const [low, high] = [Math.min(0, ...values), Math.max(race.worst, ...values)];
    const along = (value) => `${(100 * (value - low)) / (high - low)}%`;

    this.rows.forEach(({ row, entry, zero, span, estimate, actual, bounds }, rank) => {
      const at = first + rank;
      row.style.visibility = lane.rows[at] < 0 ? "hidden" : "";
      if (lane.rows[at] < 0) return;
      setText(entry, (entry.title = race.questions[lane.rows[at]]));
      zero.style.left = along(0);
      span.style.left = along(lane.lcb[at]);
      span.style.width = along(low + lane.ucb[at] - lane.lcb[at]);
      estimate.style.left = along(lane.estimate[at]);
      actual.style.left = along(lane.actual[at]);
      actual.title = `True mismatch ${fine(lane.actual[at])}, which the policy could not see`;
      const range = `${fine(lane.lcb[at])} to ${fine(lane.ucb[at])}`;
      setText(bounds, hasBounds ? range : fine(lane.estimate[at]));
    });
  }
}
