const SLICE_MILLISECONDS = 12;

/**
 * Calls `step` until it returns something, and lets the page breathe between slices. Short work is
 * over before this returns. The result is a function that cancels what is left.
 */
export function inSlices<Result>(step: () => Result | undefined, done: (result: Result) => void, paused: () => void) {
  // A message comes back at once, where nested timers are held up.
  const channel = new MessageChannel();
  const slice = () => {
    const until = performance.now() + SLICE_MILLISECONDS;
    do {
      const result = step();
      if (result !== undefined) {
        channel.port1.close();
        return done(result);
      }
    } while (performance.now() < until);
    paused();
    channel.port2.postMessage(undefined);
  };
  channel.port1.onmessage = slice;
  slice();
  return () => {
    channel.port1.onmessage = null;
    channel.port1.close();
  };
}
