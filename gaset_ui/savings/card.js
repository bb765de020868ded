// The review's card. It holds the next few, so that one follows a key press with no wait.
import { partsOf, setText } from "../../gaset/web/formatting.js";
import { followTheme } from "../../gaset/web/maps/marks.js";
import { unlessOutdated } from "../shared/component.js";

const VERDICTS = { y: "right", n: "wrong", s: "skip" };
const KEYS = [..."ynsuw"];
// A box for a number, or a menu that is shut, keeps the focus after use but has no use for letters.
const TYPING = "input:is([type=text], [type=password], [type=search], :not([type])):not([aria-expanded=false]), textarea";
const COVERING = "[data-testid=stPopoverBody], [role=dialog], [role=listbox]";

// A rerun can swallow a message, so each is numbered and sent again until Python has seen it.
const outbox = (window.gasetReview ??= { actions: [], last: 0 });

// One listener for good, so that no key is lost or doubled while Streamlit swaps the data.
outbox.listener ??= (event) => outbox.onKey?.(event);
document.addEventListener("keydown", outbox.listener, { capture: true });

function countOf(rated, { enough, isAudit }) {
  if (isAudit) return `Audit: ${rated} of ${enough}`;
  return rated > enough ? `${rated} rated` : `${rated} of about ${enough}`;
}

export default unlessOutdated(({ data, parentElement, setStateValue }) => {
  const root = parentElement.querySelector(".review");
  const parts = partsOf(root);
  outbox.actions = outbox.actions.filter((action) => action.number > data.seen);

  function send(action) {
    outbox.last = Math.max(outbox.last, data.seen) + 1;
    outbox.actions.push({ ...action, log: data.log, isAudit: data.isAudit, number: outbox.last });
    setStateValue("actions", [...outbox.actions]);
  }

  function current() {
    if (outbox.actions.some((action) => action.undo)) return undefined; // Python knows which is next
    const answered = new Set(outbox.actions.map((action) => String(action.pair)));
    return data.cards.find((card) => !answered.has(String(card.pair)));
  }

  function draw() {
    const card = current();
    const rated = data.rated + outbox.actions.filter(({ verdict = "skip" }) => verdict !== "skip").length;
    setText(parts.count, countOf(rated, data));
    setText(parts.dispute, card?.dispute ? `${card.dispute} Which is it?` : "");
    Object.assign(parts.bar, { max: data.enough, value: rated });
    for (const name of ["outlook", "standard", "question", "servedTitle"]) setText(parts[name], data[name]);
    setText(parts.empty, outbox.actions.length ? "" : data.empty);
    [parts.texts.hidden, parts.empty.hidden, parts.log.hidden] = [!card, !!card, !data.hasAnswers];
    if (card && root.dataset.pair !== String(card.pair)) {
      parts.texts.classList.remove("is-whole");
      for (const name of ["asked", "served", "wanted"]) {
        setText(parts[name], card[name].replace(/\n\s*\n/g, "\n")); // so that more of it fits
        parts[name].scrollTop = 0;
      }
    }
    root.dataset.pair = card?.pair ?? "";
    const isWhole = parts.texts.classList.contains("is-whole");
    const isCut = (name) => parts[name].scrollHeight > parts[name].clientHeight + 1;
    parts.whole.hidden = !card || !(isWhole || ["asked", "served", "wanted"].some(isCut));
    parts.whole.ariaPressed = isWhole;
    for (const key in VERDICTS) root.querySelector(`[data-key=${key}]`).ariaDisabled = !card;
    parts.undo.ariaDisabled = !canUndo();
  }

  const canUndo = () => data.canUndo || outbox.actions.some((action) => action.pair);

  function press(key) {
    const card = current();
    if (key in VERDICTS && card) send({ pair: card.pair, verdict: VERDICTS[key] });
    else if (key === "u" && canUndo()) send({ undo: true });
    else if (key === "w") parts.texts.classList.toggle("is-whole");
    draw();
  }

  function onKey(event) {
    const isTyping = event.composedPath()[0].matches?.(TYPING);
    const isCovered = [...document.querySelectorAll(COVERING)].some((each) => each.checkVisibility());
    if (isTyping || isCovered || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    // On a keyboard with another script, the key in the same place will do.
    const letter = /^[^\x00-\x7f]$/.test(event.key) ? event.code.replace("Key", "") : event.key;
    if (!KEYS.includes(letter?.toLowerCase())) return;
    event.preventDefault();
    event.stopPropagation();
    press(letter.toLowerCase());
  }

  root.onclick = (event) => press(event.target.closest("[data-key]")?.dataset.key);
  outbox.onKey = (event) => root.isConnected && onKey(event);
  followTheme(root);
  const isNew = root.dataset.pair === undefined; // Streamlit forgets the state of a card that left
  if (isNew && outbox.actions.length) setStateValue("actions", [...outbox.actions]);
  draw();
});
