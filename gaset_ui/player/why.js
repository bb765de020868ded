// The reasons for one decision: the candidates, the formula, the coin, and the two answers.
import { CANDIDATES } from "./race.js";
import { addFromTemplate, fine, partsOf, plain, setText } from "./words.js";

function formula(race, lane, step) {
  const at = step * CANDIDATES;
  const chance = fine(lane.probability[step]);
  if (lane.best(step) < 0) return "1, since the library is empty";
  if (lane.rule === "fixed") return `p = ${chance}, whatever the question`;
  if (lane.rule === "threshold") {
    const [result, relation] = lane.creates[step] ? [1, "beyond"] : [0, "within"];
    return `${result}, since distance ${fine(lane.estimate[at])} is ${relation} ${plain(lane.parameter)}`;
  }
  const cost = race.costOf(step);
  if (cost === 0) return "1, since a new answer is free (c = 0)";
  if (lane.rule === "lookahead") {
    const [now, later] = [lane.ucb[at], lane.saving[step]];
    return `mismatch now ${fine(now)} + saving later ${fine(later)} = ${fine(now + later)}`;
  }
  const ratio = lane.ucb[at] / cost;
  const limit = ratio > 1 ? ", capped at 1" : ratio < 0 ? ", raised to 0" : "";
  return `upper bound ÷ c = ${fine(lane.ucb[at])} ÷ ${plain(cost)} = ${fine(ratio)}${limit}`;
}

function verdict(race, lane, step) {
  const creates = lane.creates[step];
  const action = creates ? "pay for a new answer" : "reuse the top entry";
  if (hasSum(race, lane, step)) {
    return `${creates ? "above" : "not above"} c = ${plain(race.costOf(step))}, so ${action}`;
  }
  if (lane.rule === "threshold" || lane.rule === "lookahead") return `none needed: ${action}`;
  const relation = creates ? "below" : "not below";
  return `${fine(lane.coin[step])} is ${relation} ${fine(lane.probability[step])}, so ${action}`;
}

const hasSum = (race, lane, step) =>
  lane.rule === "lookahead" && lane.best(step) >= 0 && race.costOf(step) > 0;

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
    const isSum = hasSum(race, lane, step);
    setText(parts.formulaName, isSum ? "Worth of paying" : "Chance of paying");
    setText(parts.formula, race.told(formula(race, lane, step)));
    setText(parts.coinName, isSum ? "Against the cost" : "The coin");
    setText(parts.coin, race.told(verdict(race, lane, step)));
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
