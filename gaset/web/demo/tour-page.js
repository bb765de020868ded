// The lessons: the outline, the stage, and the way to the next.
import { Stage } from "../lessons/stage/stage.js";
import { listenToClicker, pageKeys } from "../clicker.js";
import { setText } from "../formatting.js";

export class TourPage {
  number = 1;
  stop = null;

  constructor(parts, lessons, racePage, onChange) {
    Object.assign(this, { parts, lessons, racePage, onChange });
    this.stage = new Stage(parts.stage.shadowRoot.querySelector(".stage"));
    parts.previous.onclick = () => this.#step(-1);
    parts.next.onclick = () => this.#step(1);
    listenToClicker((key) => !parts.tour.hidden && pageKeys((by) => this.#step(by))[key]);
  }

  get title() {
    return `${this.number}. ${this.parts.outline.children[this.number - 1].lastChild.textContent}`;
  }

  open(choose) {
    const { parts, lessons } = this;
    const counting = (items) => items.map((_, i) => i + 1);
    const lesson = lessons[choose("lesson", counting(lessons), 0)];
    if (lesson.number !== this.number) scrollTo(0, 0);
    this.number = lesson.number;
    for (const each of parts.tour.querySelectorAll("[data-of]")) {
      each.hidden = Number(each.dataset.of) !== this.number;
    }
    [...parts.outline.children].forEach((link, i) => {
      link.ariaCurrent = i + 1 === this.number ? "step" : null;
    });
    parts.previous.ariaDisabled = this.number === 1;
    setText(parts.next, this.number < lessons.length ? "Next" : "To the race");
    this.#show(choose("stop", counting(lesson.frames), lesson.stop));
  }

  address() {
    const hasStops = this.lessons[this.number - 1]?.frames.length > 1;
    return `#lesson=${this.number}${hasStops ? `&stop=${this.stop + 1}` : ""}`;
  }

  pause() {
    this.stage.pause();
  }

  repaint() {
    this.#show(this.stop);
  }

  #step(by) {
    // The address is ahead of this page while a quick press is still on its way.
    const number = Number(new URLSearchParams(location.hash.slice(1)).get("lesson") ?? this.number) + by;
    if (number > this.lessons.length) location.hash = this.racePage.address();
    else if (number > 0) location.hash = `lesson=${number}`;
  }

  #show(stop) {
    const { itsRace } = this.parts;
    const lesson = this.lessons[this.number - 1];
    this.stop = stop;
    this.stage.load({ ...lesson, stop }, (moved) => {
      this.#show(moved);
      this.onChange(true);
    });
    setText(itsRace, lesson.hands ? "See the agent on all questions" : "Open this run in the race");
    itsRace.hidden = lesson.races[stop] === null;
    itsRace.hash = this.racePage.address(lesson.races[stop] ?? 0);
  }
}
