const mostPoints = 32;

/** The first revision, the last, and evenly spaced ones between, which stay the same as the history grows. */
export function sampledRevisions(last: number): number[] {
  const step = 2 ** Math.max(0, Math.ceil(Math.log2(last / mostPoints)));
  const between = Array.from({ length: Math.floor(last / step) }, (_, index) => (index + 1) * step);
  return [...new Set([1, ...between, last])];
}
