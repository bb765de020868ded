// Hands each new race or shading to the player, which may start before or after this does.
import { unlessOutdated } from "../shared/component.js";

export default unlessOutdated(({ data }) => {
  const { feed, ...content } = JSON.parse(new TextDecoder().decode(data));
  const fed = (window.gasetFeeds ??= {});
  fed[feed] = content;
  window.dispatchEvent(new Event("gaset-feed"));
  return () => {
    if (fed[feed] === content) delete fed[feed]; // or the next visit would open on it
  };
});
