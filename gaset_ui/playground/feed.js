// Hands each new race to the player, which may start before or after this does.
export default function ({ data }) {
  const race = (window.gasetRace = JSON.parse(new TextDecoder().decode(data)));
  window.dispatchEvent(new Event("gaset-race"));
  return () => {
    if (window.gasetRace === race) delete window.gasetRace; // or the next visit would open on it
  };
}
