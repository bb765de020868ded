// A slide clicker's keys. It cannot move the focus, so they work whatever has it.

/** `actionFor` gives what a key does now, or nothing, which leaves the key to the page. */
export function listenToClicker(actionFor, signal) {
  const onKey = (event) => {
    const isTyped = event.key?.length === 1 && event.composedPath()[0].type === "search";
    const action = !(isTyped || event.ctrlKey || event.metaKey || event.altKey) && actionFor(event.key);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  addEventListener("keydown", onKey, { capture: true, signal });
}

/** The forward and back buttons, for a `turn` that takes 1 or −1. */
export const pageKeys = (turn) => ({ PageDown: () => turn(1), PageUp: () => turn(-1) });
