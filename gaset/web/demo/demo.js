// Opens the file, and keeps its address and what it shows in step. The address's part after # has
// the sliders' values and `at`, or else `lesson` and `stop`.
import { Races, inflated } from "./columns.js";
import { RacePage } from "./race-page.js";
import { TourPage } from "./tour-page.js";
import { partsOf, setText } from "../formatting.js";

const SETTLE_MILLISECONDS = 250; // browsers refuse an address that changes many times a second

class Demo {
  constructor(parts, contents, races) {
    Object.assign(this, { parts, title: parts.title.textContent });
    const onChange = (isAtRest) => {
      clearTimeout(this.settling);
      if (isAtRest) this.#keepAddress();
      else this.settling = setTimeout(() => this.#keepAddress(), SETTLE_MILLISECONDS);
    };
    this.race = new RacePage(parts, contents, races, onChange);
    this.tour = new TourPage(parts, contents.lessons, this.race, onChange);
    addEventListener("hashchange", () => this.follow(location.hash));
    addEventListener("keydown", (event) => this.page.onKey?.(event));
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.page.repaint();
    matchMedia("print").onchange = () => this.page.repaint();
  }

  /** Show what an address asks for. A value that the file lacks gives way to its nearest. */
  follow(address) {
    const { parts, race, tour } = this;
    const [asked, lacking] = [new URLSearchParams(address.slice(1)), []];
    const choose = (name, values, usual) => {
      if (!asked.has(name)) return usual;
      const gaps = values.map((value) => Math.abs(value - Number(asked.get(name) || NaN)));
      const least = gaps.reduce((one, other) => Math.min(one, other));
      const place = Number.isFinite(least) ? gaps.indexOf(least) : usual;
      if (least !== 0) lacking.push(`${name} = ${values[place]}`);
      return place;
    };
    const page = asked.has("lesson") && tour.lessons.length ? tour : race;
    if (page !== this.page) scrollTo(0, 0);
    this.page?.pause();
    this.page = page;
    [parts.race.hidden, parts.tour.hidden] = [page !== race, page !== tour];
    parts.toRace.ariaCurrent = page === race ? "page" : null;
    parts.toLessons.ariaCurrent = page === tour ? "page" : null;
    page.open(choose);
    setText(parts.title, page.title ?? this.title);
    this.#keepAddress();
    parts.notice.hidden = !lacking.length;
    const instead = lacking.join(" and ");
    setText(parts.notice, `The link asks for a value that this file lacks, so it shows ${instead}.`);
  }

  #keepAddress() {
    const { parts, page, race, tour } = this;
    clearTimeout(this.settling);
    parts.notice.hidden = true;
    [parts.toRace.hash, parts.toLessons.hash] = [race.address(), tour.address()];
    try {
      history.replaceState(null, "", page.address());
    } catch {
      // A mail program's viewer may forbid it. The page works without.
    }
  }
}

const pageParts = partsOf(document);
try {
  const [contents, numbers] = await Promise.all([
    inflated(document.getElementById("gaset-contents")).json(),
    inflated(document.getElementById("gaset-numbers")).arrayBuffer(),
  ]);
  const demo = new Demo(pageParts, contents, new Races(contents, new Uint8Array(numbers)));
  demo.follow(location.hash || location.search);
  pageParts.opening.remove();
} catch (error) {
  const remedy = "Open it in a recent Chrome, Edge, Firefox or Safari, or ask for the file again.";
  setText(pageParts.trouble, `This browser could not play this file. ${remedy}`);
  throw error;
}
