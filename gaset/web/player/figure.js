// The whole race as one figure for print: the headline, each policy's map, and all the charts.
import { chartsOf, cornersOf, roundUp } from "./curves.js";
import { recentOf } from "./recent.js";
import { INK, PAPER, RULING, sheet, svg } from "../figures.js";
import { percent, plain, whole } from "../formatting.js";

const [BORDER, COLUMN, GUTTER, SIDE] = [20, 470, 20, 320];
const SHEET_WIDTH = 2 * (BORDER + COLUMN) + GUTTER;
const STROKES = { solid: "none", dash: "6 4", dot: "2 3" };
const LETTER = 0.56; // of the type's size: a letter's usual width
// Each kind of point is a path around its place.
const SHAPES = {
  starter: "m-3-3h6v6h-6z",
  right: "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  bought: "m0-4.5 1.2 3 3.1.1-2.4 2 .8 3-2.7-1.7-2.7 1.7.8-3-2.4-2 3.1-.1z",
  wrong: "m-2.5-2.5 5 5m0-5-5 5",
};

const label = (text, x, y, size = 13, more = {}) =>
  svg("text", { x, y, "font-size": size, fill: INK, ...more }, text);
const placed = (x, y, ...children) => svg("g", { transform: `translate(${x} ${y})` }, ...children);

function wrapped(text, y, size, more) {
  const most = Math.floor((SHEET_WIDTH - 2 * BORDER) / (LETTER * size));
  const lines = text.match(new RegExp(`\\S.{0,${most}}(?=\\s|$)`, "g")) ?? [];
  return lines.map((line, i) => label(line, BORDER, y + 1.3 * size * i, size, more));
}

function mapFigure(race, lane, colours) {
  const at = (row) => [8 + race.x[row] * (COLUMN - 16), 8 + (1 - race.y[row]) * (SIDE - 16)];
  const marks = Object.entries(SHAPES).map(([kind, shape]) => {
    const rows = [...lane.plot.kinds.keys()].filter((row) => lane.plot.kinds[row] === kind);
    const d = rows.map((row) => `M${at(row).map((v) => v.toFixed(1))}${shape}`).join("");
    const look = kind === "wrong" ? { stroke: colours.wrong, "stroke-width": 1.4 } : {};
    return svg("path", { d, fill: colours[kind], ...look });
  });
  const named = [];
  for (const [text, across, up] of race.labels.filter((each) => each[3] === 1)) {
    const half = (text.length * LETTER * 11) / 2;
    const x = Math.min(Math.max(8 + across * (COLUMN - 16), half), COLUMN - half);
    const y = Math.max(12, (1 - up) * (SIDE - 16));
    const isFree = named.every((o) => Math.abs(o.x - x) > o.half + half || Math.abs(o.y - y) > 13);
    if (isFree) named.push({ text, x, y, half });
  }
  const halo = { "text-anchor": "middle", stroke: PAPER, "stroke-width": 3, "paint-order": "stroke" };
  const frame = svg("rect", { width: COLUMN, height: SIDE, fill: "none", stroke: RULING });
  return [frame, ...marks, ...named.map(({ text, x, y }) => label(text, x, y, 11, halo))];
}

/** Each of `lines` has a name, a colour, a dash, and a value for each of `counts`. */
function chartFigure(race, { title, width, counts, lines, top, format }) {
  const [left, high, low] = [44, 40, 150];
  const x = (count) => (left + ((width - left - 4) * count) / race.length).toFixed(1);
  const y = (value) => (low - ((low - high) * value) / top).toFixed(1);
  const end = { "text-anchor": "end" };
  const parts = [0, top / 2, top].flatMap((value) => [
    svg("path", { d: `M${left} ${y(value)}H${x(race.length)}`, stroke: RULING }),
    label(format(value), left - 5, Number(y(value)) + 4, 11, end),
  ]);
  lines.forEach(({ name, colour, dash, values }, i) => {
    const look = { fill: "none", stroke: colour, "stroke-width": 2, "stroke-dasharray": STROKES[dash] };
    const key = left + (i * (width - left)) / 2;
    parts.push(
      svg("polyline", { points: values.map((v, n) => `${x(counts[n])},${y(v)}`).join(" "), ...look }),
      svg("path", { d: `M${key} 26h18`, ...look }),
      label(name, key + 22, 30, 11),
    );
  });
  if (race.shiftAt !== null) {
    const mark = { d: `M${x(race.shiftAt)} ${high}V${low}`, stroke: INK, "stroke-dasharray": "3 3" };
    parts.push(svg("path", mark), label("New topics", x(race.shiftAt) - 4, high + 12, 11, end));
  }
  return [
    label(race.told(title), 0, 12, 13, { "font-weight": 700 }),
    ...parts,
    label("0", left, low + 15, 11),
    label(race.told(`${whole(race.length)} questions`), x(race.length), low + 15, 11, end),
  ];
}

/** `host` is the player's, whose own colours are those of the light theme. */
export function raceFigure(race, host) {
  const colour = (name) => getComputedStyle(host).getPropertyValue(`--${name}`).trim();
  const colours = { starter: INK, bought: colour("paid"), right: colour("right"), wrong: colour("wrong") };
  const headline = wrapped(race.finding, 30, 17, { "font-weight": 700 });
  const [top, recent] = [36 + 22 * headline.length, recentOf(race)];
  const lanes = race.lanes.map((lane, side) => {
    const shares = ["paid", "right", "wrong"].map((o) => `${lane.percent(o, race.length)} ${o}`);
    const lines = [
      { name: "Paid", colour: colours.bought, dash: "solid", values: recent.lanes[side].paid },
      { name: "Wrong", colour: colours.wrong, dash: "dot", values: recent.lanes[side].wrong },
    ];
    return placed(
      BORDER + side * (COLUMN + GUTTER),
      top,
      label(lane.name, 0, 0, 15, { fill: lane.colour.light, "font-weight": 700 }),
      label(shares.join(", "), COLUMN, 0, 13, { "text-anchor": "end" }),
      placed(0, 8, mapFigure(race, lane, colours)),
      placed(0, SIDE + 44, chartFigure(race, { ...recent, lines, width: COLUMN, format: percent })),
    );
  });
  const [width, counts] = [(SHEET_WIDTH - 2 * BORDER - 2 * GUTTER) / 3, cornersOf(race)];
  const totals = chartsOf(race).map(([score, title], i) => {
    const lines = race.lanes.map(({ shortName: name, colour, dash, scores }) => ({
      ...{ name, dash, colour: colour.light },
      values: counts.map((count) => scores[score][count]),
    }));
    const most = roundUp(Math.max(...lines.map(({ values }) => values.at(-1))) || 1);
    const chart = chartFigure(race, { title, width, counts, lines, top: most, format: plain });
    return placed(BORDER + i * (width + GUTTER), top + SIDE + 230, chart);
  });
  const key = race.told("■ Starting entry    ★ Paid for a new answer    ● Reused rightly    ✕ Reused wrongly");
  const notes = wrapped(`${race.reason} ${race.credit}`, top + SIDE + 422, 11);
  const legend = label(key, BORDER, top + SIDE + 26, 12, { style: "white-space: pre" });
  const height = top + SIDE + 425 + 15 * notes.length;
  return sheet(SHEET_WIDTH, height, headline, lanes, legend, totals, notes);
}
