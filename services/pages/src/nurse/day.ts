import { Directory } from "../api/agency";
import { isUnderWay, type Route, type Stop } from "../api/plan";
import { agencyNow } from "../time/clock";
import { hourMs, ms, Zone } from "../time/zone";
import type { Download, Phone } from "./phone";
import { anticipate } from "./reports/anticipate";

/** Everything that the page's parts show. */
export interface Day {
  phone: Phone;
  directory: Directory;
  zone: Zone;
  revision: number;
  now: number;
  today: string;
  /** From today on, and a night shift that has not ended. */
  routes: Route[];
}

/** How long after its planned end a visit still waits to be started, and to be finished. */
const startGraceMs = hourMs;
const finishGraceMs = 8 * hourMs;

export function dayOf(phone: Phone, download: Download): Day {
  const zone = new Zone(download.agency.timeZone);
  const now = agencyNow(download.agency, download.asOf);
  const today = zone.date(now);
  const routes = phone.queue.waiting.value
    .reduce((known, report) => anticipate(known, report.event), download.routes)
    .filter((route) => route.date >= today || route.stops.some((stop) => isOpen(stop, now)));
  return { phone, directory: new Directory(download.agency), zone, revision: download.revision, now, today, routes };
}

export function nextStop({ routes, now }: Day): Stop | undefined {
  const stops = routes.filter((route) => route.cover?.state !== "requested").flatMap((route) => route.stops);
  // A visit that was never reported finished stops being the current one once a later one is reported.
  const latest = stops.findLast((stop) => stop.status !== "planned");
  const planned = stops.filter((stop) => stop.status === "planned");
  return [...(latest ? [latest] : []), ...planned].find((stop) => isOpen(stop, now));
}

const isOpen = (stop: Stop, now: number) =>
  stop.status !== "completed" && ms(stop.end) + (isUnderWay(stop) ? finishGraceMs : startGraceMs) > now;
