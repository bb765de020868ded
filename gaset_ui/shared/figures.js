// Gives each of the page's Plotly charts its buttons, whenever one appears.
import { offerFiles } from "../../gaset/web/figures.js";

export default () => {
  const note = () => (document.querySelector(".st-key-control-wording") ? "On simulated visitors." : "");
  const offer = () => {
    for (const chart of document.querySelectorAll("[data-testid=stPlotlyChart]")) offerFiles(chart, note);
  };
  const watcher = new MutationObserver(offer);
  watcher.observe(document.querySelector("[data-testid=stMain]"), { childList: true, subtree: true });
  offer();
  return () => watcher.disconnect();
};
