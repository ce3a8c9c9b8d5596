import { batch, computed, signal } from "@preact/signals";
import { type Agency, Directory } from "../api/agency";
import { type Client, describeError, hasStatus } from "../api/client";
import { type CloudEvent, newEvent, sendEvent } from "../api/events";
import { Follower } from "../api/follower";
import type { Alert, Plan, Rejection, Revision } from "../api/plan";
import { agencyNow } from "../time/clock";
import { ms, Zone } from "../time/zone";

/** One revision, with all that is needed to draw it. */
export interface Scene {
  store: Store;
  plan: Plan;
  directory: Directory;
  zone: Zone;
  now: number;
  today: string;
}

/** A revision that the dispatcher has gone back to. */
export interface Past {
  summary: Revision;
  side: "before" | "after";
  plan: Plan;
}

const revisionsPerPage = 100;

/** These causes never change a name, a place or a roster. */
const routine = /^hhc\.(visit\.(?!booked)|route\.|cover\.|time\.|plan\.|caregiver\.(absent|late|returned))/;

export const boardEvent = (name: string, data: object): CloudEvent => newEvent("/board", name, data);

/** What the service has said about one agency. */
export class Store {
  readonly follower: Follower;
  readonly past = signal<Past | undefined>(undefined);
  readonly failure = signal("");

  /** Newest first, and without gaps. */
  readonly revisions = signal<Revision[]>([]);
  readonly alerts = signal<Alert[]>([]);
  readonly rejections = signal<Rejection[]>([]);

  readonly live = computed(() => this.plan.value && this.sceneOf(this.plan.value, "live"));
  readonly shown = computed(() => (this.past.value ? this.sceneOf(this.past.value.plan, "past") : this.live.value));

  private readonly plan = signal<Plan | undefined>(undefined);
  private readonly setting = signal<{ directory: Directory; zone: Zone } | undefined>(undefined);
  private journeys = 0;

  constructor(
    readonly client: Client,
    readonly isAdmin: boolean,
  ) {
    this.follower = new Follower(client, () => this.read());
  }

  async goTo(revision: number, side: Past["side"] = "after") {
    const journey = ++this.journeys;
    await this.attempt(async () => {
      const [plan, [summary]] = await Promise.all([
        this.client.get<Plan>(`/plan?revision=${side === "after" ? revision : revision - 1}`),
        this.page(revision - 1, revision),
      ]);
      if (summary && journey === this.journeys) {
        this.past.value = { summary, side, plan };
      }
    });
  }

  returnToLive() {
    this.journeys++;
    this.past.value = undefined;
  }

  async readOlderRevisions() {
    const oldest = this.revisions.value.at(-1)?.revision ?? 1;
    await this.attempt(async () => {
      const older = await this.page(0, oldest - 1);
      if (this.revisions.value.at(-1)?.revision === oldest) {
        this.revisions.value = [...this.revisions.value, ...older];
      }
    });
  }

  /** Sends an event that needs no preview. */
  async report(name: string, data: object) {
    await this.attempt(async () => {
      const outcome = await sendEvent(this.client, boardEvent(name, data));
      this.failure.value = outcome.status === "rejected" ? outcome.reason : "";
    });
  }

  async attempt(action: () => Promise<void>) {
    await action().catch((error: unknown) => (this.failure.value = describeError(error)));
  }

  private sceneOf(plan: Plan, tense: "live" | "past"): Scene | undefined {
    const setting = this.setting.value;
    if (!setting) {
      return undefined;
    }
    const now = tense === "live" ? agencyNow(setting.directory.agency, plan.asOf) : ms(plan.asOf);
    return { ...setting, store: this, plan, now, today: setting.zone.date(now) };
  }

  private async read() {
    const [plan, { alerts }, { rejected }] = await Promise.all([
      this.client.get<Plan>("/plan").catch(unlessUnplanned),
      this.client.get<{ alerts: Alert[] }>("/alerts?limit=300"),
      this.client.get<{ rejected: Rejection[] }>("/rejected?limit=50"),
    ]);
    if (!plan) {
      this.rejections.value = rejected;
      return;
    }
    const known = this.plan.value?.revision ?? 0;
    const isRestoredFromBackup = plan.revision < known;
    const news = await this.page(isRestoredFromBackup ? 0 : known, plan.revision);
    const hasGap = isRestoredFromBackup || news.length < plan.revision - known;
    const needsAgency = hasGap || news.some(({ cause }) => !routine.test(cause.type));
    const agency = needsAgency ? await this.client.get<Agency>("?matrix=false") : undefined;
    batch(() => {
      if (agency) {
        this.setting.value = { directory: new Directory(agency), zone: new Zone(agency.timeZone) };
      }
      if (isRestoredFromBackup) {
        this.returnToLive();
      }
      if (plan.revision !== known) {
        this.plan.value = plan;
        this.revisions.value = hasGap ? news : [...news, ...this.revisions.value].slice(0, 5 * revisionsPerPage);
      }
      this.alerts.value = alerts;
      this.rejections.value = rejected;
    });
  }

  /** The newest page of the revisions after one, up to another. */
  private async page(after: number, last: number): Promise<Revision[]> {
    const limit = Math.min(last - after, revisionsPerPage);
    const path = `/revisions?after=${last - limit}&limit=${limit}`;
    return limit > 0 ? (await this.client.get<{ revisions: Revision[] }>(path)).revisions.reverse() : [];
  }
}

function unlessUnplanned(error: unknown): undefined {
  if (!hasStatus(error, 404)) {
    throw error;
  }
}
