// The player inside Streamlit, which calls this again whenever the scene or the theme changes.
import { Player } from "../../gaset/player/player.js";
import { readScene } from "../../gaset/player/race.js";

const players = new WeakMap();

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".player");
  if (!players.has(root)) players.set(root, new Player(root));
  const player = players.get(root);
  const scene = readScene(JSON.parse(new TextDecoder().decode(data)));

  window.removeEventListener("gaset-race", player.onRace);
  player.onRace = () => {
    if (window.gasetRace?.sceneId === scene.id) player.load(scene, window.gasetRace);
  };
  window.addEventListener("gaset-race", player.onRace);
  player.onRace();
  return () => {
    window.removeEventListener("gaset-race", player.onRace);
    player.close();
    players.delete(root);
  };
}
