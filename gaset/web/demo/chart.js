// Where a race ends, against fixed-p. A point is the shares that were paid for, and wrong.
import { INK, offerFiles, sheet, svg } from "../figures.js";
import { percent, plain } from "../formatting.js";

const BOX = { left: 36, right: 244, top: 26, bottom: 192 }; // of the drawing in demo.html
const TOPS = [0.01, 0.02, 0.04, 0.1, 0.2, 0.4, 0.6, 0.8, 1];

const PAINT = ["fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap", "font-size", "text-anchor"];

/** The chart and its key, with the light theme's styles written into each element. */
function printable(holder, note) {
  const copy = document.body.appendChild(holder.cloneNode(true));
  copy.classList.add("light");
  for (const each of copy.querySelectorAll("svg *")) {
    const style = getComputedStyle(each);
    for (const name of PAINT) each.setAttribute(name, style.getPropertyValue(name));
  }
  const key = [...copy.querySelectorAll(".key li")].map((li) => [li.textContent, getComputedStyle(li).color]);
  const lines = [...key, [note, INK]].map(([text, fill], row) =>
    svg("text", { x: 20, y: 262 + 16 * row, fill, "font-size": 12 }, text),
  );
  copy.remove();
  const chart = svg("g", { transform: "translate(20 10)" }, [...copy.querySelector("svg").children]);
  return sheet(300, 256 + 16 * lines.length, chart, lines);
}

export class TradeoffChart {
  constructor(parts, races, chance) {
    Object.assign(this, { parts, races });
    const points = [...chance, ...races.flatMap((race) => race.points)];
    // The same for every setting, so that the curve can be seen to move.
    this.top = TOPS.find((top) => points.every(([, wrong]) => wrong <= top));
    const ticks = [0, 0.5, 1].map((share) => {
      const [x, y] = this.#place([share, share * this.top]);
      return `<path class="grid" d="M${BOX.left} ${y}H${BOX.right}" />
        <text class="end" x="${BOX.left - 8}" y="${y + 4}">${plain(100 * share * this.top)}%</text>
        <text x="${x}" y="${BOX.bottom + 19}">${100 * share}%</text>`;
    });
    parts.axes.innerHTML = ticks.join("");
    parts.chanceCurve.setAttribute("d", this.#path(chance));
    offerFiles(parts.tradeoff, () => parts.tradeoff.dataset.note, printable);
  }

  /** `isOnCurve` says which places make up the agent's curve. */
  show(place, isOnCurve) {
    const { parts } = this;
    const { points, lanes } = this.races[place];
    const curve = this.races.filter((_, i) => isOnCurve(i)).map((race) => race.points[0]);
    parts.agentCurve.setAttribute("d", this.#path(curve));
    parts.agentStops.setAttribute("d", curve.map((point) => `M${this.#place(point)}h0`).join(""));
    parts.gap.setAttribute("d", this.#path(points));
    [parts.agentMark, parts.baselineMark].forEach((mark, side) => {
      mark.setAttribute("transform", `translate(${this.#place(points[side])})`);
    });
    const said = points.map(
      ([paid, wrong], side) => `${lanes[side].name}: ${percent(paid)} paid, ${percent(wrong)} wrong`,
    );
    parts.chart.ariaLabel = `Share wrong against share paid for. ${said.join(". ")}.`;
  }

  #path(points) {
    return `M${points.map((point) => this.#place(point)).join("L")}`;
  }

  #place([paid, wrong]) {
    const { left, right, top, bottom } = BOX;
    return [left + paid * (right - left), bottom - (wrong / this.top) * (bottom - top)];
  }
}
