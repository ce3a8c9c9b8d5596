// The parts of HhcEvents.Contracts that the pages read. Instants are RFC 3339, and dates are YYYY-MM-DD.

export interface Plan {
  revision: number;
  asOf: string;
  from: string;
  until: string;
  routes: Route[];
  unserved: Unserved[];
  absences: { caregiver: string; from: string; until: string }[];
  criticalRoutes: { caregiver: string; date: string; replacementCost: number }[];
}

export type RouteKind = "regular" | "reserve" | "extraShift" | "external";

export interface Route {
  caregiver: string;
  date: string;
  shift?: string;
  kind: RouteKind;
  base: string;
  stops: Stop[];
  break?: { start: string; end: string };
  cover?: { state: "requested" | "accepted"; answerBy?: string };
  sentInRevision?: number;
  acknowledged: boolean;
}

export interface Stop {
  visit: string;
  patient: string;
  care: string;
  slot: number;
  leaves: string;
  start: string;
  end: string;
  location: string;
  skill?: string;
  status: "planned" | "started" | "delayed" | "completed";
  partners?: string[];
  pinned?: "both" | "caregiver" | "time";
  chanceOnTime?: number;
}

export interface Unserved {
  visit: string;
  patient: string;
  care: string;
  date: string;
  reason: string;
  obstacles: { slot: number; reason: string; caregiver?: string }[];
}

export interface Revision {
  revision: number;
  asOf: string;
  cause: { type: string };
  explanation: string;
  changes: Change[];
  affected: string[];
  costChange: number;
}

export interface Change {
  kind: "added" | "removed" | "retimed" | "reassigned" | "movedDay" | "unserved";
  visit: string;
  patient: string;
  slot?: number;
  before?: Placement;
  after?: Placement;
}

export interface Placement {
  caregiver: string;
  date: string;
  start: string;
}

export interface Preview {
  options: PreviewOption[];
  reason?: string;
}

export interface PreviewOption {
  id: string;
  title: string;
  explanation: string;
  costChange: number;
  unserved: number;
  affected: string[];
  changes: Change[];
}

export interface Alert {
  id: string;
  time: string;
  kind: string;
  message: string;
  visit?: string;
  caregiver?: string;
}

export interface Rejection {
  key: string;
  at: string;
  reason: string;
  body: string;
}

export interface Figures {
  revision: number;
  asOf: string;
  cost: { total: number; components: Record<string, number>; absenceRisk: number };
  unserved: number;
  punctuality?: number;
  caregiversPerPatient?: number;
  workMinutes: Record<string, number>;
}

export const stopKey = (stop: { visit: string; slot?: number }) => `${stop.slot ?? 0} ${stop.visit}`;
export const routeKey = (route: Route) => JSON.stringify([route.caregiver, route.date, route.shift]);
export const isUnderWay = (stop: Stop) => stop.status === "started" || stop.status === "delayed";

/** The first plan is no change, so nobody is asked to confirm it. */
export const awaitsAcknowledgement = (route: Route) => !route.acknowledged && (route.sentInRevision ?? 0) > 1;
