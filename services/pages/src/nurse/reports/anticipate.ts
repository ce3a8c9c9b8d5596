import type { CloudEvent } from "../../api/events";
import type { Route, Stop } from "../../api/plan";

interface Data {
  visit?: string;
  date?: string;
  shift?: string;
  revision?: number;
  start?: string;
  end?: string;
  expectedEnd?: string;
}

/** The routes as they will be once a report has arrived, so that the day goes on without a signal. */
export function anticipate(routes: Route[], event: CloudEvent): Route[] {
  const data: Data = event.data;
  const isNamed = (route: Route) => route.date === data.date && route.shift === data.shift;
  const withStop = (change: (stop: Stop) => Partial<Stop>) =>
    routes.map((route) => ({
      ...route,
      stops: route.stops.map((stop) => (stop.visit === data.visit ? { ...stop, ...change(stop) } : stop)),
    }));

  switch (event.type) {
    case "hhc.visit.started.v1":
      return withStop((stop) => ({ status: "started", start: data.start ?? stop.start, end: endAfter(stop, data) }));
    case "hhc.visit.delayed.v1":
      return withStop((stop) => ({ status: "delayed", end: data.expectedEnd ?? stop.end }));
    case "hhc.visit.completed.v1":
      return withStop((stop) => ({ status: "completed", end: data.end ?? stop.end }));
    case "hhc.cover.accepted.v1":
      return routes.map((route) => (isNamed(route) ? { ...route, cover: { state: "accepted" } } : route));
    case "hhc.cover.declined.v1":
      return routes.filter((route) => !isNamed(route));
    case "hhc.route.acknowledged.v1":
      return routes.map((route) =>
        (route.sentInRevision ?? 0) <= (data.revision ?? 0) ? { ...route, acknowledged: true } : route,
      );
    default:
      return routes;
  }
}

const endAfter = (stop: Stop, { start = stop.start }: Data) =>
  new Date(Date.parse(start) + Date.parse(stop.end) - Date.parse(stop.start)).toISOString();
