import { signal } from "@preact/signals";
import type { Agency } from "../api/agency";
import { minuteMs, ms } from "./zone";

const wholeMinute = () => Math.floor(Date.now() / minuteMs) * minuteMs;
const wallMinute = signal(wholeMinute());
setInterval(() => (wallMinute.value = wholeMinute()), 1000);

/** On the events clock, time stands still between revisions. */
export const agencyNow = (agency: Agency, asOf: string) =>
  agency.clock === "events" ? ms(asOf) : Math.max(wallMinute.value, ms(asOf));
