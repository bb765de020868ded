// The map, wherever one appears. What has settled is kept on layers, so a frame draws only what is
// new. A plot has:
//   x, y     each row's place in the unit square
//   kinds    for the rows that arrive: "starter", "bought", "held", "reused", or "open" while it
//            waits for an answer. Any further rows stay grey
//   shades   for a reuse, its mismatch from 0 to 1, if that is known
//   served   for a reuse, the row of its entry
//   labels   [text, x, y] each
//   regions  [colour, corners] each, to lie under the marks
//   aspect   the width over the height, if the shape matters
//   sparse   there are few marks, so each reuse keeps its line and no label covers one
import { clamp } from "../formatting.js";
import { dot, labels, line, polygon, readPalette, ring, square, star } from "./marks.js";

const MARGIN = 14;
const REACH = 10; // pixels within which the pointer finds a point
const LONGEST_TRAIL = 40; // lines, and rings: more would cost frames

const isEntry = (kind) => ["starter", "bought", "held"].includes(kind);

export class MapView {
  layers = { questions: null, entries: null, labels: null };

  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d");
    this.stillness = matchMedia("(prefers-reduced-motion: reduce)");
  }

  /** Start over, for a new plot, size or theme. A canvas that is not on the page needs a look. */
  load(plot, { width, height, scale, palette } = this.#lookOnThePage()) {
    Object.assign(this, { plot, width, height, palette });
    for (const name of Object.keys(this.layers)) {
      this.layers[name] ??= document.createElement("canvas").getContext("2d");
    }
    for (const context of [this.context, ...Object.values(this.layers)]) {
      context.canvas.width = Math.max(1, Math.round(width * scale));
      context.canvas.height = Math.max(1, Math.round(height * scale));
      context.scale(scale, scale);
    }

    let [across, down] = [width - 2 * MARGIN, height - 2 * MARGIN];
    if (plot.aspect) {
      down = Math.min(down, across / plot.aspect);
      across = down * plot.aspect;
    }
    this.place = (x, y) => [width / 2 + (x - 0.5) * across, height / 2 - (y - 0.5) * down];
    this.points = Array.from(plot.x, (x, row) => this.place(x, plot.y[row]));
    const room = (count) => Math.sqrt(Math.max(1, across * down) / count);
    [this.greySize, this.dotSize] = [plot.x, plot.kinds].map(({ length }) =>
      clamp(room(length) * 0.19, 1.7, 5.5),
    );
    this.starSize = clamp(room(plot.kinds.filter(isEntry).length) * 0.2, 2.5, 11);

    const places = (plot.labels ?? []).map(([text, x, y]) => [text, ...this.place(x, y)]);
    labels(this.layers.labels, places, width, height, this.palette);
    this.#rewind();
  }

  /** `current` is the row to point out, `phase` how far it has come, and `trail` a count of rows. */
  draw({ arrived = this.plot.kinds.length, current = null, phase = 1, trail = 0 } = {}) {
    if (arrived < this.settled) this.#rewind();
    while (this.settled < arrived) this.#settle(this.settled++);

    const { context, layers, width, height, plot } = this;
    const paste = (layer) => context.drawImage(layer.canvas, 0, 0, width, height);
    paste(layers.questions);
    if (plot.sparse) paste(layers.labels);
    paste(layers.entries);
    if (trail) this.#drawTrail(current, phase, trail);
    if (current !== null) this.#drawCurrent(current, phase);
    if (!plot.sparse) paste(layers.labels);
  }

  /** Show a tooltip beside the pointer. `write` fills it in for a row, or for -1. */
  describeIn(tip, write) {
    const { canvas } = this;
    canvas.onpointerleave = () => (tip.hidden = true);
    canvas.onpointermove = ({ offsetX: x, offsetY: y }) => {
      const row = this.rowAt(x, y);
      tip.hidden = row < 0;
      write(row);
      const below = y + 16 + tip.offsetHeight < canvas.clientHeight;
      tip.style.left = `${clamp(x + 12, 4, canvas.clientWidth - tip.offsetWidth - 4)}px`;
      tip.style.top = `${below ? y + 16 : y - 12 - tip.offsetHeight}px`;
    };
  }

  /** The row under the pointer, or -1. An entry wins over a question at the same place. */
  rowAt(x, y) {
    let [found, nearest] = [-1, REACH];
    this.plot.kinds.forEach((kind, row) => {
      const [pointX, pointY] = this.points[row];
      const lead = row < this.settled && isEntry(kind) ? 2 : 0;
      const distance = Math.hypot(pointX - x, pointY - y) - lead;
      if (distance < nearest) [found, nearest] = [row, distance];
    });
    return found;
  }

  #lookOnThePage() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    return { width, height, scale: devicePixelRatio, palette: readPalette(this.canvas) };
  }

  #rewind() {
    const { layers, palette, plot, width, height } = this;
    this.settled = 0;
    Object.assign(layers.questions, { fillStyle: palette.paper }).fillRect(0, 0, width, height);
    layers.entries.clearRect(0, 0, width, height);
    for (const [colour, corners] of plot.regions ?? []) {
      const places = corners.map((corner) => this.place(...corner));
      polygon(layers.questions, places, colour, palette.muted);
    }
    this.points.forEach((point, row) => {
      if (plot.kinds[row] === "starter") return;
      dot(layers.questions, ...point, this.greySize * 0.7, palette.waiting);
    });
  }

  #settle(row) {
    const { layers, plot, points } = this;
    const [kind, entry] = [plot.kinds[row], plot.served?.[row]];
    // A sparse map may still have hundreds of starting entries, so its labels go over those.
    const context = (plot.sparse ? kind !== "starter" : isEntry(kind)) ? layers.entries : layers.questions;
    if (plot.sparse && entry != null) {
      line(layers.questions, points[row], points[entry], 1, this.#colourOf(row), 1);
    }
    const dotSize = this.dotSize * (0.85 + 0.4 * (plot.shades?.[row] ?? 0));
    this.#mark(context, row, { starter: Math.max(2.5, this.starSize / 2), reused: dotSize }[kind]);
  }

  #mark(context, row, size = this.starSize) {
    const { text, policy, paper } = this.palette;
    const [kind, [x, y]] = [this.plot.kinds[row], this.points[row]];
    if (kind === "starter") square(context, x, y, size, text, paper);
    else if (kind === "reused") dot(context, x, y, size, this.#colourOf(row));
    else if (kind === "open") ring(context, x, y, 4, text, 2);
    else star(context, x, y, size, policy, paper);
    if (kind === "held") star(context, x, y, 0.6 * size, paper, paper);
  }

  /** Recent reuses as fading lines, and recent creations as spreading rings. */
  #drawTrail(current, phase, life) {
    const { context, plot, points } = this;
    let rings = this.stillness.matches ? 0 : LONGEST_TRAIL;
    for (let row = current, age = phase; row >= 0 && age <= life; row--, age++) {
      if (plot.kinds[row] === "bought" && rings-- > 0) {
        context.globalAlpha = 1 - age / life;
        ring(context, ...points[row], this.starSize + (22 * age) / life, this.palette.policy, 2);
      } else if (plot.kinds[row] === "reused" && row < current && age < LONGEST_TRAIL) {
        context.globalAlpha = 0.8 * (1 - age / Math.min(life, LONGEST_TRAIL));
        line(context, points[row], points[plot.served[row]], 1, this.#colourOf(row), 1.5);
      }
    }
    context.globalAlpha = 1;
  }

  #drawCurrent(row, phase) {
    const { context, plot, points, palette } = this;
    const [isReuse, entry] = [plot.kinds[row] === "reused", plot.served?.[row]];
    if (isReuse && entry != null) {
      const reach = Math.min(1, 2 * phase);
      line(context, points[row], points[entry], reach, palette.paper, 6);
      line(context, points[row], points[entry], reach, this.#colourOf(row), 3);
      this.#mark(context, entry, plot.kinds[entry] === "starter" ? 5.5 : 10);
    }
    this.#mark(context, row, isReuse ? 5 : 11 + 7 * (1 - phase));
    ring(context, ...points[row], 13 + 9 * (1 - phase), palette.text, 2);
  }

  #colourOf(row) {
    return this.plot.shades ? this.palette.mismatch(this.plot.shades[row]) : this.palette.reused;
  }
}
