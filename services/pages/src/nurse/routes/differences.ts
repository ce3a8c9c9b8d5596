import type { Route, Stop } from "../../api/plan";
import { minutesBetween, ms } from "../../time/zone";

export type Difference = { kind: "New" | "Removed"; stop: Stop } | { kind: "Moved"; stop: Stop; was: string };

/** A smaller shift is not worth a tap. */
const noticeableMinutes = 4;

/** What differs in the visits that lie ahead, earliest first. */
export function differences(seen: Route[], current: Route[], now: number): Difference[] {
  const [before, after] = [stopsOf(seen), stopsOf(current)];
  const isAhead = (stop: Stop) => stop.status === "planned" && ms(stop.end) > now;
  const found: Difference[] = [...before.values()]
    .filter((stop) => isAhead(stop) && !after.has(stop.visit))
    .map((stop) => ({ kind: "Removed", stop }));
  for (const stop of [...after.values()].filter(isAhead)) {
    const was = before.get(stop.visit)?.start;
    if (was === undefined) {
      found.push({ kind: "New", stop });
    } else if (Math.abs(minutesBetween(was, stop.start)) >= noticeableMinutes) {
      found.push({ kind: "Moved", stop, was });
    }
  }
  return found.sort((one, other) => ms(one.stop.start) - ms(other.stop.start));
}

const stopsOf = (routes: Route[]) => new Map(routes.flatMap((route) => route.stops).map((stop) => [stop.visit, stop]));
