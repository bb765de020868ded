// Plotly draws at a fixed size and in fixed colours, so it is drawn again when either changes.
import { offerFiles } from "../figures.js";

const figures = JSON.parse(document.getElementById("figures").textContent);
// report.css scales these down to fit A4 and Letter.
const PRINTED_WIDTHS = { curves: 660, growth: 490, limits: 490 };

function draw(isPrinted) {
  for (const [id, { data, layout }] of Object.entries(figures)) {
    const chart = document.getElementById(id);
    const { color, fontFamily } = getComputedStyle(chart);
    const font = { ...layout.font, color, family: fontFamily };
    const width = isPrinted ? PRINTED_WIDTHS[id] : chart.clientWidth;
    Plotly.react(chart, data, { ...layout, font, width }, { displayModeBar: false });
  }
}

const printing = matchMedia("print");
const redraw = () => draw(printing.matches);
redraw();
const note = () => document.body.dataset.note;
for (const id in figures) offerFiles(document.getElementById(id).parentElement, note);
addEventListener("resize", redraw);
addEventListener("beforeprint", () => draw(true));
addEventListener("afterprint", redraw);
printing.onchange = matchMedia("(prefers-color-scheme: dark)").onchange = redraw;
