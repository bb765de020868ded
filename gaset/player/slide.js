// The race as a 16:9 picture, for a slide: both maps, their scores and the legend.
import { MapView } from "../maps/map.js";
import { dot, readPalette, square, star } from "../maps/marks.js";
import { amount, quote, whole } from "../formatting.js";
import { momentOf } from "./race.js";

const [WIDTH, HEIGHT, SCALE] = [1280, 720, 1.5];
const [EDGE, GAP, MAP_TOP, MAP_HEIGHT] = [32, 24, 146, 500];
const MAP_WIDTH = (WIDTH - 2 * EDGE - GAP) / 2;

export class Slide {
  canvas = Object.assign(document.createElement("canvas"), {
    width: WIDTH * SCALE,
    height: HEIGHT * SCALE,
  });

  /** `models` are the maps on the page, whose colours this takes. */
  constructor(race, models) {
    this.race = race;
    this.context = this.canvas.getContext("2d");
    this.context.scale(SCALE, SCALE);
    this.maps = race.lanes.map((lane, side) => {
      const map = new MapView(document.createElement("canvas"));
      const palette = readPalette(models[side]);
      map.load(lane.plot, { width: MAP_WIDTH, height: MAP_HEIGHT, scale: SCALE, palette });
      return map;
    });
  }

  draw(clock) {
    const { context, race } = this;
    const { palette } = this.maps[0];
    Object.assign(context, { fillStyle: palette.paper }).fillRect(0, 0, WIDTH, HEIGHT);
    const place = `${race.told("Question")} ${whole(clock.count)} of ${whole(race.length)}`;
    const question = quote(race.questions[race.starters + clock.count - 1]);
    const caption = clock.count ? `${place}: ${question}` : place;
    const headline = clock.count === race.length ? race.finding : caption;
    this.#write(headline, EDGE, 52, 26, palette.text, WIDTH - 2 * EDGE);
    this.maps.forEach((map, side) => this.#drawLane(map, side, clock));
    this.#drawLegend(palette);
  }

  #drawLane(map, side, clock) {
    const { context, race } = this;
    const [lane, { palette }, left] = [race.lanes[side], map, EDGE + side * (MAP_WIDTH + GAP)];
    const { created, mismatch, total } = lane.scores;
    const scores =
      `${race.told("New answers")} ${whole(created[clock.count])}  ·  ` +
      `Mismatch ${amount(mismatch[clock.count])}  ·  Total cost ${amount(total[clock.count])}`;
    Object.assign(context, { fillStyle: palette.policy }).fillRect(left, 76, MAP_WIDTH, 3);
    this.#write(lane.name, left, 106, 22, palette.policy, MAP_WIDTH);
    this.#write(scores, left, 134, 20, palette.text, MAP_WIDTH);
    map.draw(momentOf(race, clock));
    context.drawImage(map.canvas, left, MAP_TOP, MAP_WIDTH, MAP_HEIGHT);
  }

  #drawLegend(palette) {
    const { context, race } = this;
    const y = HEIGHT - 40;
    let x = EDGE + 8;
    for (const [text, mark] of [
      ["Starting entry", () => square(context, x, y, 5, palette.text, palette.paper)],
      [race.told("New answer"), () => star(context, x, y, 9, palette.policy, palette.paper)],
      ["Good reuse", () => dot(context, x, y, 4, palette.mismatch(0))],
      ["Poor reuse", () => dot(context, x, y, 6, palette.mismatch(1))],
    ]) {
      mark();
      x += this.#write(text, x + 14, y + 6, 17, palette.text, WIDTH) + 44;
    }
    this.#write(race.credit, EDGE, HEIGHT - 12, 12, palette.text, WIDTH - 2 * EDGE);
  }

  /** One line, cut to fit. Returns its width. */
  #write(text, x, y, size, colour, room) {
    const { context } = this;
    context.font = `600 ${size}px ${this.maps[0].palette.font}`;
    context.fillStyle = colour;
    let width;
    while ((width = context.measureText(text).width) > room) {
      text = `${text.slice(0, Math.floor((text.length * room) / width) - 2)}…`;
    }
    context.fillText(text, x, y);
    return width;
  }
}
