// The shapes and colours on a map. Each kind of point has its own shape, never colour alone.
import { clamp } from "../formatting.js";

/** Light text means a dark page. The class `dark` brings in that theme's colours. */
export function followTheme(root) {
  const [red, green, blue] = getComputedStyle(root).color.match(/[\d.]+/g).map(Number);
  return root.classList.toggle("dark", red + green + blue > 382);
}

const SHADES = 24;

/** The colours that the style sheet gives an element, for use on a canvas. */
export function readPalette(element) {
  const style = getComputedStyle(element);
  const value = (name) => style.getPropertyValue(`--${name}`).trim();
  const channels = (name) => value(name).match(/\w\w/g).map((hex) => parseInt(hex, 16));
  const stops = ["low", "middle", "high"].map(channels);
  const ramp = Array.from({ length: SHADES + 1 }, (_, shade) => {
    const along = (2 * shade) / SHADES;
    const from = Math.min(Math.floor(along), 1);
    const mixed = stops[from].map(
      (start, i) => start + (stops[from + 1][i] - start) * (along - from),
    );
    return `rgb(${mixed.join(" ")})`;
  });
  return {
    text: style.color,
    font: style.fontFamily,
    paper: style.backgroundColor,
    policy: value("policy"),
    waiting: value("waiting"),
    muted: value("muted"),
    reused: value("reused"),
    mismatch: (share) => ramp[Math.round(share * SHADES)],
  };
}

export function dot(context, x, y, radius, colour) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fillStyle = colour;
  context.fill();
}

export function ring(context, x, y, radius, colour, width) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  stroke(context, colour, width);
}

export function line(context, [fromX, fromY], [toX, toY], share, colour, width) {
  context.beginPath();
  context.moveTo(fromX, fromY);
  context.lineTo(fromX + (toX - fromX) * share, fromY + (toY - fromY) * share);
  stroke(context, colour, width);
}

export function star(context, x, y, radius, colour, edge) {
  const corners = Array.from({ length: 10 }, (_, corner) => {
    const [reach, angle] = [corner % 2 ? radius * 0.5 : radius, (corner * Math.PI) / 5];
    return [x + reach * Math.sin(angle), y - reach * Math.cos(angle)];
  });
  polygon(context, corners, colour, edge);
}

export function square(context, x, y, radius, colour, edge) {
  context.beginPath();
  context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
  fillWithEdge(context, colour, edge);
}

export function polygon(context, corners, colour, edge) {
  context.beginPath();
  for (const corner of corners) context.lineTo(...corner);
  context.closePath();
  fillWithEdge(context, colour, edge);
}

/** Write each label at or near its place; one that finds no room is left out. */
export function labels(context, places, width, height, palette) {
  const size = clamp(width / 40, 12, 21);
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  context.font = `600 ${size}px ${palette.font}`;
  const taken = [];
  for (const [text, atX, atY] of places) {
    const half = context.measureText(text).width / 2 + 4;
    const x = clamp(atX, half, width - half);
    const isFree = (y) =>
      y > size / 2 &&
      y < height - size / 2 &&
      taken.every((box) => Math.abs(box.x - x) > box.half + half || Math.abs(box.y - y) > size + 5);
    const y = [-1, 0, 1, -2].map((lines) => atY + lines * (size + 3)).find(isFree);
    if (y === undefined) continue;
    taken.push({ x, y, half });
    context.beginPath();
    context.roundRect(x - half, y - size / 2 - 2, 2 * half, size + 3, 4);
    Object.assign(context, { fillStyle: palette.paper, globalAlpha: 0.78 }).fill();
    Object.assign(context, { fillStyle: palette.text, globalAlpha: 1 }).fillText(text, x, y);
  }
}

function stroke(context, colour, width) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: "round" }).stroke();
}

function fillWithEdge(context, colour, edge) {
  stroke(context, edge, 1.2);
  Object.assign(context, { fillStyle: colour }).fill();
}
