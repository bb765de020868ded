// The race that payload.py sends. A "row" is any point on the map, starting entries first;
// a "step" is a question that arrives, counted from 0.
import { retold } from "../formatting.js";

export const CANDIDATES = 5;
const TRAIL_SECONDS = 0.8;

function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

const unpacked = (arrays) =>
  Object.fromEntries(Object.entries(arrays).map(([name, packed]) => [name, unpack(packed)]));

function readLane({ arrays, numbers, ...facts }, race) {
  const lane = { ...facts, ...unpacked(arrays), numbers: unpacked(numbers) };
  lane.hasBounds = "ucb" in lane;
  lane.lcb ??= lane.estimate;
  lane.ucb ??= lane.estimate;
  lane.best = (step) => lane.rows[step * CANDIDATES];
  lane.loss = (step) => (lane.creates[step] ? 0 : lane.actual[step * CANDIDATES]);

  const byRow = (ofStarter, ofStep) =>
    Array.from(race.x, (_, row) => (row < race.starters ? ofStarter : ofStep(row - race.starters)));
  lane.plot = {
    ...race,
    kinds: byRow("starter", (step) => (lane.creates[step] ? "bought" : "reused")),
    shades: byRow(0, (step) => Math.min(1, lane.loss(step) / race.worst)),
    served: byRow(null, lane.best),
  };

  // Running scores: element n holds the score after n questions.
  const [created, mismatch, total] = [0, 1, 2].map(() => new Float64Array(race.length + 1));
  lane.creates.forEach((creates, step) => {
    created[step + 1] = created[step] + creates;
    mismatch[step + 1] = mismatch[step] + lane.loss(step);
    total[step + 1] = total[step] + (creates ? race.cost * race.prices[step] : lane.loss(step));
  });
  lane.scores = { created, mismatch, total };
  return lane;
}

export function readScene(scene) {
  return {
    ...scene,
    x: unpack(scene.x),
    y: unpack(scene.y),
    prices: unpack(scene.prices),
    length: scene.questions.length - scene.starters,
    answer: (row) => scene.answers[scene.answerOf[row]],
    told: (text) => retold(text, scene.words),
  };
}

export function readRace(scene, { lanes, ...facts }) {
  const race = { ...scene, ...facts };
  return { ...race, lanes: lanes.map((lane) => readLane(lane, race)) };
}

/** What a map draws at the clock's position. */
export const momentOf = ({ starters }, { position, count, speed, playing }) => ({
  arrived: starters + count,
  current: count ? starters + count - 1 : null,
  phase: position - count + 1,
  trail: playing && count ? Math.max(2, speed * TRAIL_SECONDS) : 0,
});
