import { useEffect, useMemo } from "preact/hooks";
import type { Client } from "../api/client";
import { signOut } from "../session/session";
import { StaleNotice } from "../ui/Freshness";
import { IconButton } from "../ui/Icon";
import { Notice } from "../ui/Notice";
import { Attention } from "./attention/Attention";
import { CapacityTab } from "./capacity/CapacityTab";
import { FiguresTab } from "./figures/FiguresTab";
import { Header } from "./Header";
import { RevisionFeed } from "./history/RevisionFeed";
import { TaskDialog } from "./reports/TaskDialog";
import { ScheduleTab } from "./schedule/ScheduleTab";
import { SpreadsheetsTab } from "./sheets/SpreadsheetsTab";
import { type Scene, Store } from "./store";
import { tab } from "./view";

export function Board({ client, isAdmin, agencies }: { client: Client; isAdmin: boolean; agencies: string[] }) {
  const store = useMemo(() => new Store(client, isAdmin), [client]);
  useEffect(() => void store.follower.run(), [store]);
  const [live, shown] = [store.live.value, store.shown.value];
  if (!live || !shown || store.follower.state.value === "refused") {
    return <NoPlan store={store} />;
  }
  return (
    <div class="board">
      <Header scene={live} agencies={agencies} />
      <aside>
        <Attention scene={live} />
        <RevisionFeed scene={live} />
      </aside>
      <main>
        <StaleNotice follower={store.follower} zone={live.zone} readAt={live.now} />
        <Failure scene={live} />
        {tab.value === "Schedule" && <ScheduleTab scene={shown} />}
        {tab.value === "Figures" && <FiguresTab scene={shown} />}
        {tab.value === "Capacity" && <CapacityTab scene={live} />}
        {tab.value === "Spreadsheets" && <SpreadsheetsTab scene={live} />}
      </main>
      <TaskDialog scene={live} />
    </div>
  );
}

function Failure({ scene: { store, directory } }: { scene: Scene }) {
  return store.failure.value ? (
    <Notice tone="bad">
      <div class="row spread">
        {directory.withNames(store.failure.value)}
        <IconButton icon="close" label="Dismiss" onClick={() => (store.failure.value = "")} />
      </div>
    </Notice>
  ) : null;
}

function NoPlan({ store }: { store: Store }) {
  const messages = {
    connecting: "Loading the plan…",
    live: "The first plan is being made. It will appear here.",
    stale: "The service cannot be reached. Trying again…",
    refused: "Your token is not valid any more.",
  };
  const state = store.follower.state.value;
  const rejection = store.rejections.value[0];
  return (
    <main class="welcome">
      <h1>Dispatch board</h1>
      <Notice tone={state === "refused" ? "bad" : "plain"}>{messages[state]}</Notice>
      {state === "live" && rejection && <Notice tone="bad">Rejected: {rejection.reason}</Notice>}
      {state === "refused" && <button onClick={signOut}>Sign in again</button>}
    </main>
  );
}
