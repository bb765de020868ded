// Ways to take the race away: a link to this moment, a picture, and a video.
import { raceFigure } from "./figure.js";
import { Slide } from "./slide.js";
import { save, saveFigure } from "../figures.js";
import { partsOf, setText } from "../formatting.js";

const [VIDEO_SECONDS, HELD_SECONDS, FRAMES_A_SECOND] = [12, 2, 30];
// H.264 first, since every slide program plays it.
const VIDEO_TYPES = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm", "video/mp4"];
const MESSAGE_SECONDS = 6;

export class Share {
  /** `signal` says when to stop listening to the page. */
  constructor(menu, clock, views, signal) {
    Object.assign(this, { clock, views, parts: partsOf(menu) });
    const dismiss = (event) => {
      const isOutside = event.key === "Escape" || !event.composedPath().includes(menu);
      if (isOutside && !this.cancel) menu.open = false; // it shows how far a recording has come
    };
    for (const type of ["pointerdown", "keydown"])
      document.addEventListener(type, dismiss, { signal });
    this.parts.link.onclick = () => this.#copyLink();
    this.parts.picture.onclick = () => this.#savePicture();
    for (const format of ["svg", "png"]) {
      this.parts[`${format}Figure`].onclick = () =>
        saveFigure(raceFigure(this.race, menu.getRootNode().host), "gaset-race", format);
    }
    this.parts.video.onclick = () => (this.cancel ? this.cancel() : this.#saveVideo());
  }

  close() {
    this.cancel?.();
  }

  /** The address of this moment, and what to know before sending it. A page may have its own. */
  link() {
    const url = new URL(location.href);
    url.searchParams.set("at", this.clock.count);
    return [url, this.race.needsFile ? " Whoever opens it needs your file too." : ""];
  }

  async #copyLink() {
    const [url, caveat] = this.link();
    try {
      await navigator.clipboard.writeText(url.href);
      this.#tell(`Link copied.${caveat}`);
    } catch {
      prompt(`Copy this link.${caveat}`, url.href); // plain HTTP has no clipboard
    }
  }

  #savePicture() {
    const { count } = this.clock;
    const slide = new Slide(this.race, this.views);
    slide.draw({ position: count, count, playing: false });
    slide.canvas.toBlob((blob) => save(blob, `gaset-map-${count}.png`));
  }

  #saveVideo() {
    const type = VIDEO_TYPES.find((each) => window.MediaRecorder?.isTypeSupported(each));
    if (!type) return this.#tell("This browser cannot record video. Try Chrome or Firefox.");
    const slide = new Slide(this.race, this.views);
    const recorder = new MediaRecorder(slide.canvas.captureStream(FRAMES_A_SECOND), {
      mimeType: type,
      videoBitsPerSecond: 6e6,
    });
    const { length } = this.race;
    const seconds = Math.min(VIDEO_SECONDS, length / 2);
    const chunks = [];
    let isWanted = true;

    // A timer, since animation frames stop in a tab that is out of sight.
    let elapsed = 0;
    let before = performance.now();
    const timer = setInterval(() => {
      const now = performance.now();
      elapsed += Math.min((now - before) / 1000, 0.25);
      before = now;
      const [speed, position] = [length / seconds, length * Math.min(1, elapsed / seconds)];
      slide.draw({ position, count: Math.ceil(position), speed, playing: position < length });
      const done = elapsed / (seconds + HELD_SECONDS);
      setText(this.parts.videoText, `Stop (${Math.min(100, Math.round(100 * done))}%)`);
      if (done >= 1) recorder.stop();
    }, 1000 / FRAMES_A_SECOND);

    this.cancel = () => {
      isWanted = false;
      recorder.stop();
    };
    recorder.ondataavailable = ({ data }) => chunks.push(data);
    recorder.onerror = () => {
      isWanted = false;
      this.#tell("The browser could not record the video. Try Chrome or Firefox.");
    };
    recorder.onstop = () => {
      clearInterval(timer);
      this.cancel = undefined;
      setText(this.parts.videoText, "Video");
      const extension = type.includes("mp4") ? "mp4" : "webm";
      if (isWanted) save(new Blob(chunks, { type }), `gaset-race.${extension}`);
    };
    slide.draw({ position: 0, count: 0, playing: false });
    recorder.start();
    this.#tell("Recording the whole race. Keep this tab in view.");
  }

  #tell(message) {
    setText(this.parts.message, message);
    clearTimeout(this.fading);
    this.fading = setTimeout(() => setText(this.parts.message, ""), 1000 * MESSAGE_SECONDS);
  }
}
