import { useSignal } from "@preact/signals";
import { routeKey } from "../api/plan";
import { dayName } from "../time/zone";
import { LiveTag, StaleNotice } from "../ui/Freshness";
import { Icon } from "../ui/Icon";
import { Notice } from "../ui/Notice";
import { type Day, dayOf, nextStop } from "./day";
import type { Phone } from "./phone";
import { CoverRequest } from "./reports/CoverRequest";
import { Outbox } from "./reports/Outbox";
import { SickCall } from "./reports/SickCall";
import { RouteList } from "./routes/RouteList";
import { VisitCard } from "./routes/VisitCard";
import { WhatChanged } from "./routes/WhatChanged";

export function NursePage({ phone }: { phone: Phone }) {
  const download = phone.download.value;
  if (!download) {
    return <NoRoutes phone={phone} />;
  }
  const day = dayOf(phone, download);
  return (
    <>
      <header class="masthead">
        <div>
          <h1>{day.directory.caregiverName(phone.caregiver)}</h1>
          <p class="muted">
            {dayName(day.today)} · {day.zone.time(day.now)}
          </p>
        </div>
        <LiveTag follower={phone.follower} />
      </header>
      <main class="stack">
        <StaleNotice follower={phone.follower} zone={day.zone} readAt={download.readAt} />
        <Outbox day={day} />
        <Work day={day} />
        <SickCall day={day} />
        <SignOut phone={phone} />
      </main>
    </>
  );
}

function Work({ day }: { day: Day }) {
  const chosenVisit = useSignal<string | undefined>(undefined);
  const next = nextStop(day);
  const open = day.routes.flatMap((route) => route.stops).filter((stop) => stop.status !== "completed");
  const shown = open.find((stop) => stop.visit === chosenVisit.value) ?? next;
  const choose = (visit: string) => {
    chosenVisit.value = visit;
    scrollTo({ top: 0 });
  };
  return (
    <>
      {day.routes
        .filter((route) => route.cover?.state === "requested")
        .map((route) => (
          <CoverRequest key={routeKey(route)} day={day} route={route} />
        ))}
      <WhatChanged day={day} />
      {shown && <VisitCard key={shown.visit} day={day} stop={shown} isNext={shown === next} />}
      {!day.routes.some((route) => route.date <= day.today) && <p class="card muted">You have no visits today.</p>}
      {day.routes.map((route) => (
        <RouteList key={routeKey(route)} day={day} route={route} shown={shown} onChoose={choose} />
      ))}
    </>
  );
}

function NoRoutes({ phone }: { phone: Phone }) {
  const state = phone.follower.state.value;
  return (
    <main class="welcome">
      <h1>My visits</h1>
      {state === "refused" ? (
        <Notice tone="bad">Your link is not valid any more. Ask your office for a new one.</Notice>
      ) : (
        <Notice tone="plain">{state === "stale" ? "Your routes cannot be read yet. Trying again…" : "Loading…"}</Notice>
      )}
      <SignOut phone={phone} />
    </main>
  );
}

function SignOut({ phone }: { phone: Phone }) {
  return (
    <button class="quiet muted" onClick={() => phone.signOut()}>
      <Icon name="leave" /> Sign out
    </button>
  );
}
