// The library on the map of the data set. The newest point grows into place.
import { channels, dot, labels, line, ring, square, star } from "../player/marks.js";
import { partsOf, setText } from "../player/words.js";

const EDGE = 22;
const REACH = 16; // of the pointer, in pixels
const ARRIVAL_MILLISECONDS = 700;

class LiveMap {
  constructor(root) {
    this.root = root;
    this.parts = partsOf(root);
    this.canvas = this.parts.map;
    this.canvas.onpointermove = (event) => this.#point(event);
    this.canvas.onpointerleave = () => (this.parts.tip.hidden = true);
    new ResizeObserver(() => this.#draw()).observe(this.canvas);
  }

  load(data) {
    const newest = JSON.stringify(data.points[data.latest]);
    const moves = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (this.data && newest !== this.newest && moves) this.arrivedAt = performance.now();
    Object.assign(this, { data, newest });
    for (const [name, text] of Object.entries(data.totals)) setText(this.parts[name], text);
    this.parts.held.hidden = !data.points.some((point) => point.kind === "held");
    this.canvas.setAttribute("aria-label", data.description);
    this.#draw();
  }

  #at([x, y]) {
    const { clientWidth, clientHeight } = this.canvas;
    return [EDGE + x * (clientWidth - 2 * EDGE), EDGE + (1 - y) * (clientHeight - 2 * EDGE)];
  }

  #palette() {
    const [red, green, blue] = channels(getComputedStyle(this.root).color);
    this.root.classList.toggle("dark", red + green + blue > 382);
    const style = getComputedStyle(this.canvas);
    const [policy, reused, faint] = ["--policy", "--reused", "--waiting"].map((name) =>
      style.getPropertyValue(name),
    );
    const { color: text, fontFamily: font, backgroundColor: paper } = style;
    return { text, font, paper, policy, reused, faint };
  }

  #draw() {
    const { canvas, data } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!width) return;
    const palette = this.#palette();
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    const since = performance.now() - (this.arrivedAt ?? -Infinity);
    const grown = 1 - (1 - Math.min(since / ARRIVAL_MILLISECONDS, 1)) ** 3;

    for (const place of data.ground) dot(context, ...this.#at(place), 2, palette.faint);
    const size = data.points.length > 80 ? 0.6 : 1;
    const drawPoints = (wanted) =>
      data.points.forEach(({ kind, at }, i) => {
        const scale = i === data.latest ? grown : size;
        if (wanted(kind)) mark(context, kind, this.#at(at), scale, palette);
      });
    drawPoints((kind) => kind === "starter"); // there may be hundreds, so the labels go over them
    const names = data.labels.map(([text, x, y]) => [text, ...this.#at([x, y])]);
    labels(context, names, width, height, palette);
    data.points.forEach((point, i) => {
      if (point.to == null) return;
      const ends = [this.#at(point.at), this.#at(data.points[point.to].at)];
      const isLatest = i === data.latest;
      line(context, ...ends, isLatest ? grown : 1, palette.reused, isLatest ? 2.5 : 1);
    });
    drawPoints((kind) => kind !== "starter");
    if (data.latest != null) {
      ring(context, ...this.#at(data.points[data.latest].at), 48 - 30 * grown, palette.text, 2);
    }
    cancelAnimationFrame(this.frame);
    if (grown < 1) this.frame = requestAnimationFrame(() => this.#draw());
  }

  #point({ offsetX, offsetY }) {
    let [nearest, reach] = [null, REACH];
    for (const point of this.data.points) {
      const [x, y] = this.#at(point.at);
      const distance = Math.hypot(x - offsetX, y - offsetY);
      if (distance < reach) [nearest, reach] = [point, distance];
    }
    this.parts.tip.hidden = !nearest;
    if (nearest) setText(this.parts.tip, nearest.text);
  }
}

function mark(context, kind, [x, y], size, { text, paper, policy, reused }) {
  if (kind === "starter") square(context, x, y, 5 * size, text, paper);
  else if (kind === "bought") star(context, x, y, 12 * size, policy, paper);
  else if (kind === "reused") dot(context, x, y, 5 * size, reused);
  else if (kind === "held") {
    star(context, x, y, 12 * size, policy, paper);
    star(context, x, y, 7 * size, paper, paper);
  } else ring(context, x, y, 4 * size, text, 2);
}

export default function ({ parentElement, data }) {
  const root = parentElement.querySelector(".card");
  (root.liveMap ??= new LiveMap(root)).load(data);
}
