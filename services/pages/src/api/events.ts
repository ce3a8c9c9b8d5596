import { sleep } from "../time/sleep";
import type { Client } from "./client";

export interface CloudEvent {
  specversion: "1.0";
  source: string;
  id: string;
  type: string;
  time?: string;
  option?: string;
  data: object;
}

export type Outcome = { status: "applied"; revision: number } | { status: "rejected"; reason: string };

/** The id is fixed here, so that sending the event again has no second effect. */
export function newEvent(source: string, name: string, data: object): CloudEvent {
  // crypto.randomUUID is missing on plain HTTP.
  const digits = Array.from(crypto.getRandomValues(new Uint8Array(8)), (byte) => byte.toString(16).padStart(2, "0"));
  // An emergency's care is named by its event's id, so the id begins with a word.
  const id = `${name.replace(/\..*/, "")}-${digits.join("")}`;
  return { specversion: "1.0", source, id, type: `hhc.${name}.v1`, data };
}

export async function sendEvent(client: Client, event: CloudEvent): Promise<Outcome> {
  return outcomeOf(client, await client.send("/events", event));
}

/** Follows a 202 until the planner has decided. */
export async function outcomeOf(client: Client, accepted: Response): Promise<Outcome> {
  const location = accepted.headers.get("Location") ?? "";
  for (let pauseMs = 50; ; pauseMs = Math.min(pauseMs * 1.5, 2000)) {
    await sleep(pauseMs);
    const outcome = await client.get<Outcome | { status: "pending" }>(location);
    if (outcome.status !== "pending") {
      return outcome;
    }
  }
}
