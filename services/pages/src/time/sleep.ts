/** Waits that long, or until the window has the event. */
export function sleep(ms: number, orUntil?: "online"): Promise<void> {
  return new Promise((resolve) => {
    const waiting = new AbortController();
    const wake = () => {
      waiting.abort();
      resolve();
    };
    setTimeout(wake, ms);
    if (orUntil) {
      addEventListener(orUntil, wake, { signal: waiting.signal });
    }
  });
}
