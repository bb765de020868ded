// The race that payload.py sends. A "row" is any point on the map, starting entries first;
// a "step" is a question that arrives, counted from 0.
import { retold } from "./words.js";

export const CANDIDATES = 5;

function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

function readLane({ arrays, ...facts }, costOf) {
  const lane = { ...facts };
  for (const [name, packed] of Object.entries(arrays)) lane[name] = unpack(packed);
  lane.hasBounds = "ucb" in lane;
  lane.lcb ??= lane.estimate;
  lane.ucb ??= lane.estimate;
  lane.best = (step) => lane.rows[step * CANDIDATES];
  lane.loss = (step) => (lane.creates[step] ? 0 : lane.actual[step * CANDIDATES]);

  // Running scores: element n holds the score after n questions.
  const [created, mismatch, total] = [0, 1, 2].map(() => new Float64Array(lane.coin.length + 1));
  lane.creates.forEach((creates, step) => {
    created[step + 1] = created[step] + creates;
    mismatch[step + 1] = mismatch[step] + lane.loss(step);
    total[step + 1] = total[step] + (creates ? costOf(step) : lane.loss(step));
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
  const costOf = (step) => facts.cost * scene.prices[step];
  return { ...scene, ...facts, costOf, lanes: lanes.map((lane) => readLane(lane, costOf)) };
}
