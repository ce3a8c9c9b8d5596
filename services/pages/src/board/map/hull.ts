export type Point = [lat: number, lon: number];

/** The convex hull, by Andrew's monotone chain. */
export function hull(points: Point[]): Point[] {
  const sorted = points.toSorted((one, other) => one[0] - other[0] || one[1] - other[1]);
  return sorted.length < 3 ? sorted : [...chain(sorted), ...chain(sorted.toReversed())];
}

function chain(points: Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    while (turnsBack(kept.at(-2), kept.at(-1), point)) {
      kept.pop();
    }
    kept.push(point);
  }
  return kept.slice(0, -1);
}

const turnsBack = (a: Point | undefined, b: Point | undefined, c: Point) =>
  a !== undefined && b !== undefined && (b[0] - a[0]) * (c[1] - a[1]) <= (b[1] - a[1]) * (c[0] - a[0]);
