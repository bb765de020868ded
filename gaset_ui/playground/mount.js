// The player inside Streamlit, which calls this again whenever the scene or the theme changes.
import { Player } from "../../gaset/web/player/player.js";
import { readScene } from "../../gaset/web/player/race.js";
import { unlessOutdated } from "../shared/component.js";

const players = new WeakMap();

/** Measures the headline and the warnings, for page.css and mount.css. */
function makeRoom(root) {
  const headline = root.querySelector("[role=status]");
  const warnings = document.querySelector(".st-key-below-headline");
  const watcher = new ResizeObserver(() => {
    const { bottom, height } = headline.getBoundingClientRect();
    const gap = warnings.offsetHeight && warnings.offsetHeight + 12;
    const scrolled = warnings.closest("[data-testid=stMain]")?.scrollTop ?? 0;
    warnings.style.setProperty("--headline", `${height + 4}px`);
    warnings.style.setProperty("--measured", "visible");
    root.style.setProperty("--warnings", `${gap}px`);
    root.style.setProperty("--above-lanes", `${Math.round(bottom + scrolled + gap)}px`);
  });
  if (warnings) for (const each of [headline, warnings]) watcher.observe(each);
  return watcher;
}

export default unlessOutdated(({ data, parentElement, setTriggerValue }) => {
  const root = parentElement.querySelector(".player");
  if (!players.has(root)) players.set(root, new Player(root));
  const player = players.get(root);
  const scene = readScene(JSON.parse(new TextDecoder().decode(data)));
  player.parts.classFile.hidden = false;
  player.parts.classFile.onclick = () => {
    player.parts.share.open = false;
    setTriggerValue("file", true);
  };

  player.onLeave = () => setTriggerValue("leave", true);

  let loaded;
  window.removeEventListener("gaset-feed", player.onFeed);
  player.onFeed = () => {
    const { race, shading } = window.gasetFeeds ?? {};
    if (race !== loaded && race?.sceneId === scene.id) {
      player.load(scene, (loaded = race));
      player.room?.disconnect();
      player.room = makeRoom(root);
    }
    if (shading && shading !== player.shadings) player.shade(shading);
  };
  window.addEventListener("gaset-feed", player.onFeed);
  player.onFeed();
  return () => {
    window.removeEventListener("gaset-feed", player.onFeed);
    player.room?.disconnect();
    player.close();
    players.delete(root);
  };
});
