// Numbers and text for the page. Text goes in by textContent only, so it is never markup.

const formatter = (options) => {
  const { format } = new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options });
  return (value) => format(value).replace("-", "−");
};
const decimals = (count) =>
  formatter({ minimumFractionDigits: count, maximumFractionDigits: count });
const [oneDecimal, twoDecimals, threeDecimals] = [1, 2, 3].map(decimals);
const twoDigits = formatter({ maximumSignificantDigits: 2 });

export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

export const whole = decimals(0);
export const plain = formatter({ maximumSignificantDigits: 6 });
export const amount = (value) => (value >= 10 ? oneDecimal : twoDecimals)(value);
export const fine = (value) =>
  Math.abs(value) < 0.01 && Math.abs(value) > 1e-6 ? twoDigits(value) : threeDecimals(value);
export const quote = (text) => `“${text}”`;

/** Our own words, never the user's, in a story's terms: "question" may become "visitor". */
export const retold = (text, words) =>
  Object.entries(words).reduce(
    (told, [old, word]) =>
      told.replaceAll(old, word).replaceAll(capitalised(old), capitalised(word)),
    text,
  );
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

/** Each text and label below a root, as it reads now, so that it can be retold later. */
export function wordingOf(root) {
  const isRead = (node) =>
    node.nodeType === Node.TEXT_NODE || ["aria-label", "title"].includes(node.nodeName);
  return [...root.querySelectorAll("*")]
    .flatMap((element) => [...element.childNodes, ...element.attributes].filter(isRead))
    .map((node) => [node, node.nodeValue]);
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** The elements marked data-part="name" below a root, by name. */
export function partsOf(root) {
  const marked = [...root.querySelectorAll("[data-part]")];
  return Object.fromEntries(marked.map((element) => [element.dataset.part, element]));
}

/** Append a copy of a panel's template to a parent, and return the copy. */
export const addFromTemplate = (panel, parent) =>
  parent.appendChild(panel.querySelector("template").content.firstElementChild.cloneNode(true));
