// One policy's map. What has settled is kept on layers, so a frame draws only what is new.
import { dot, labels, line, readPalette, ring, square, star } from "./marks.js";
import { clamp } from "./words.js";

const MARGIN = 14;
const REACH = 10; // pixels within which the pointer finds a point
const TRAIL_SECONDS = 0.8;
const LONGEST_TRAIL = 40; // lines, and rings: more would cost frames

export class MapView {
  layers = { questions: null, entries: null, labels: null };

  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d");
    this.stillness = matchMedia("(prefers-reduced-motion: reduce)");
  }

  /** Start over, for a new race, size or theme. A canvas that is not on the page needs a look. */
  load(race, lane, { width, height, scale, palette } = this.#lookOnThePage()) {
    Object.assign(this, { race, lane, width, height, palette });
    for (const name of Object.keys(this.layers)) {
      this.layers[name] ??= document.createElement("canvas").getContext("2d");
    }
    for (const context of [this.context, ...Object.values(this.layers)]) {
      context.canvas.width = Math.max(1, Math.round(width * scale));
      context.canvas.height = Math.max(1, Math.round(height * scale));
      context.scale(scale, scale);
    }

    let [across, down] = [width - 2 * MARGIN, height - 2 * MARGIN];
    if (race.aspect) {
      down = Math.min(down, across / race.aspect);
      across = down * race.aspect;
    }
    const place = (x, y) => [width / 2 + (x - 0.5) * across, height / 2 - (y - 0.5) * down];
    this.points = Array.from(race.x, (x, row) => place(x, race.y[row]));
    const room = (count) => Math.sqrt(Math.max(1, across * down) / count);
    this.dotSize = clamp(room(this.points.length) * 0.19, 1.7, 5.5);
    this.starSize = clamp(room(race.starters + lane.scores.created.at(-1)) * 0.2, 2.5, 11);

    const places = race.labels.map(([text, x, y]) => [text, ...place(x, y)]);
    labels(this.layers.labels, places, width, height, this.palette);
    this.#rewind();
  }

  draw(clock) {
    if (clock.count < this.settled) this.#rewind();
    while (this.settled < clock.count) this.#settle(this.settled++);

    const { context, layers, width, height } = this;
    const paste = (layer) => context.drawImage(layer.canvas, 0, 0, width, height);
    paste(layers.questions);
    paste(layers.entries);
    if (clock.playing) this.#drawTrail(clock);
    if (clock.count) this.#drawCurrent(clock);
    paste(layers.labels);
  }

  /** The row under the pointer, or -1. An entry wins over a question at the same place. */
  rowAt(x, y) {
    let [found, nearest] = [-1, REACH];
    this.points.forEach(([pointX, pointY], row) => {
      const step = row - this.race.starters;
      const isEntry = step < 0 || (step < this.settled && this.lane.creates[step]);
      const distance = Math.hypot(pointX - x, pointY - y) - (isEntry ? 2 : 0);
      if (distance < nearest) [found, nearest] = [row, distance];
    });
    return found;
  }

  #lookOnThePage() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    return { width, height, scale: devicePixelRatio, palette: readPalette(this.canvas) };
  }

  #rewind() {
    const { layers, palette, width, height } = this;
    const side = Math.max(2.5, this.starSize / 2);
    this.settled = 0;
    Object.assign(layers.questions, { fillStyle: palette.paper }).fillRect(0, 0, width, height);
    layers.entries.clearRect(0, 0, width, height);
    this.points.forEach(([x, y], row) => {
      if (row < this.race.starters) square(layers.entries, x, y, side, palette.text, palette.paper);
      else dot(layers.questions, x, y, this.dotSize * 0.7, palette.waiting);
    });
  }

  #settle(step) {
    const { layers, palette } = this;
    const [x, y] = this.#pointOf(step);
    if (this.lane.creates[step]) {
      star(layers.entries, x, y, this.starSize, palette.policy, palette.paper);
    } else {
      const share = this.#badness(step);
      dot(layers.questions, x, y, this.dotSize * (0.85 + 0.4 * share), palette.mismatch(share));
    }
  }

  /** Recent reuses as fading lines, and recent creations as spreading rings. */
  #drawTrail({ position, count, speed }) {
    const { context, lane, palette } = this;
    const life = Math.max(2, speed * TRAIL_SECONDS);
    let rings = this.stillness.matches ? 0 : LONGEST_TRAIL;
    for (let step = count - 1; step >= Math.max(0, position - life); step--) {
      const age = position - step;
      if (lane.creates[step] && rings-- > 0) {
        context.globalAlpha = 1 - age / life;
        ring(context, ...this.#pointOf(step), this.starSize + (22 * age) / life, palette.policy, 2);
      } else if (!lane.creates[step] && step < count - 1 && age < LONGEST_TRAIL) {
        context.globalAlpha = 0.8 * (1 - age / Math.min(life, LONGEST_TRAIL));
        const colour = palette.mismatch(this.#badness(step));
        line(context, this.#pointOf(step), this.points[lane.best(step)], 1, colour, 1.5);
      }
    }
    context.globalAlpha = 1;
  }

  #drawCurrent({ position, count }) {
    const { context, lane, palette } = this;
    const step = count - 1;
    const phase = position - step;
    const point = this.#pointOf(step);
    if (lane.creates[step]) {
      star(context, ...point, 11 + 7 * (1 - phase), palette.policy, palette.paper);
    } else {
      const entry = this.points[lane.best(step)];
      const colour = palette.mismatch(this.#badness(step));
      const reach = Math.min(1, 2 * phase);
      line(context, point, entry, reach, palette.paper, 6);
      line(context, point, entry, reach, colour, 3);
      const [shape, size, fill] =
        lane.best(step) < this.race.starters
          ? [square, 5.5, palette.text]
          : [star, 10, palette.policy];
      shape(context, ...entry, size, fill, palette.paper);
      dot(context, ...point, 5, colour);
    }
    ring(context, ...point, 13 + 9 * (1 - phase), palette.text, 2);
  }

  #pointOf(step) {
    return this.points[this.race.starters + step];
  }

  #badness(step) {
    return Math.min(1, this.lane.loss(step) / this.race.worst);
  }
}
