// The browser keeps the verdicts, with no text, so that they outlast a reload.
// A row is [row, served row, check, person, model, model's name, grid index, audit's draw].
import { unlessOutdated } from "../shared/component.js";

const [ANY_VERSION, THIS_VERSION] = [/^gaset-ratings-v[12]-/, "gaset-ratings-v2-"];
const stored = (key) => JSON.parse(localStorage.getItem(key) ?? "[]");

function store(key, rows) {
  if (rows.length) localStorage.setItem(key, JSON.stringify(rows));
  else localStorage.removeItem(key);
}

export default unlessOutdated(({ data, setStateValue }) => {
  try {
    const own = THIS_VERSION + data.log;
    // Each row has a checksum of its card, so any log's may be offered. This log's come last.
    const others = Object.keys(localStorage).filter((key) => ANY_VERSION.test(key) && key !== own);
    const keys = [...others.sort(), own];
    const deleted = new Set(data.deleted);
    if (deleted.size) {
      for (const key of keys) store(key, stored(key).filter((row) => !deleted.has(row[2])));
    }
    if (data.reading) {
      const rows = keys.flatMap(stored);
      if (rows.length) setStateValue("kept", { reading: data.reading, rows });
    }
    // The page has the whole of an audit, or none of it, so its cards replace any from before.
    const hasAudit = data.rows.some((row) => row[7]);
    const before = stored(own).filter((row) => !(hasAudit && row[7]));
    const byCard = [...before, ...data.rows].map((row) => [`${row.slice(0, 3)} ${!row[7]}`, row]);
    store(own, [...new Map(byCard).values()]);
  } catch {
    // Storage is full, damaged or turned off. The session and the download still have them.
  }
});
