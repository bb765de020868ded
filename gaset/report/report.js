// Plotly draws at a fixed size and in fixed colours, so it is drawn again when either changes.
const chart = document.getElementById("curves");
const { data, layout } = JSON.parse(document.getElementById("figure").textContent);
const PRINTED = { width: 660, height: 460 }; // report.css scales it down to fit A4 and Letter

function draw(size = { width: chart.clientWidth }) {
  const { color, fontFamily } = getComputedStyle(chart);
  const font = { ...layout.font, color, family: fontFamily };
  Plotly.react(chart, data, { ...layout, font, ...size }, { displayModeBar: false });
}

const printing = matchMedia("print");
const redraw = () => draw(printing.matches ? PRINTED : undefined);
redraw();
addEventListener("resize", redraw);
addEventListener("beforeprint", () => draw(PRINTED));
addEventListener("afterprint", redraw);
printing.onchange = matchMedia("(prefers-color-scheme: dark)").onchange = redraw;
