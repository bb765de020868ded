/**
 * Wraps a component's entry point, so that only calls with current data reach it.
 *
 * Calls wait while the script loads, and then come in any order. Streamlit still makes the
 * outdated ones, but cleans them up at once, so waiting one task tells them apart.
 */
export function unlessOutdated(start) {
  return (component) => {
    let stop;
    const timer = setTimeout(() => (stop = start(component)));
    return () => {
      clearTimeout(timer);
      stop?.();
    };
  };
}
