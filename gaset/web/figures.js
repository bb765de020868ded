// Figures as files, in SVG or PNG. They are dark on white in either theme, so that they print well.

const SVG_SPACE = "http://www.w3.org/2000/svg";
const PNG_SCALE = 2.5;
export const [INK, PAPER, RULING] = ["black", "white", "gainsboro"];

export function svg(name, attributes = {}, ...children) {
  const element = document.createElementNS(SVG_SPACE, name);
  for (const each of Object.entries(attributes)) element.setAttribute(...each);
  for (const child of children.flat()) element.append(child);
  return element;
}

export const sheet = (width, height, ...children) =>
  svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "Helvetica, Arial, sans-serif" },
    svg("rect", { width, height, fill: PAPER }),
    ...children,
  );

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** `format` is "svg" or "png". */
export async function saveFigure(figure, name, format) {
  const markup = new XMLSerializer().serializeToString(figure);
  if (format === "svg") return save(new Blob([markup], { type: "image/svg+xml" }), `${name}.svg`);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(markup.toWellFormed())}`;
  await image.decode();
  const [width, height] = [PNG_SCALE * image.width, PNG_SCALE * image.height];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").drawImage(image, 0, 0, width, height);
  canvas.toBlob((blob) => save(blob, `${name}.png`));
}

/** What Plotly has drawn. Its traces' colours suit both themes, so only the rest is changed. */
function plotlyFigure(chart, note) {
  const layers = [...chart.querySelectorAll("svg.main-svg")];
  const [width, height] = ["width", "height"].map((side) => Number(layers[0].getAttribute(side)));
  const copies = layers.flatMap((layer) => [...layer.cloneNode(true).children]);
  const caption = svg("text", { x: 10, y: height + 14, "font-size": 13 }, note);
  const figure = sheet(width, height + (note ? 24 : 0), copies, caption);
  const each = (selector, change) => figure.querySelectorAll(selector).forEach(change);
  each(".hoverlayer, .draglayer, .bglayer, .legend .bg", (part) => part.remove());
  each(".js-line", ({ style }) => (style.vectorEffect = "")); // or a PNG's lines would be thin
  each(".scrollbox", (legend) => legend.removeAttribute("clip-path")); // the type is another's
  each("text", ({ style }) => Object.assign(style, { fill: INK, fillOpacity: 1, fontFamily: "" }));
  each(".gridlayer path, .zerolinelayer path", ({ style }) =>
    Object.assign(style, { stroke: RULING, strokeOpacity: 1 }),
  );
  return figure;
}

/** Two buttons in an element that holds a chart. `note` gives its footnote, and `draw` its figure. */
export function offerFiles(holder, note = () => "", draw = plotlyFigure) {
  if (holder.querySelector(".save-figure")) return;
  const buttons = ["svg", "png"].map((format) =>
    Object.assign(document.createElement("button"), {
      textContent: format.toUpperCase(),
      ariaLabel: `Save this chart as ${format.toUpperCase()}`,
      onclick: () => saveFigure(draw(holder, note()), "gaset-chart", format),
    }),
  );
  const row = Object.assign(document.createElement("div"), { className: "save-figure" });
  row.append(...buttons);
  holder.append(row);
}
