// Hands each new race to the player, which may start before or after this does.
export default function ({ data }) {
  window.gasetRace = JSON.parse(new TextDecoder().decode(data));
  window.dispatchEvent(new Event("gaset-race"));
}
