import { signOut } from "../session/session";
import { dayName } from "../time/zone";
import { LiveTag } from "../ui/Freshness";
import { Icon, IconButton } from "../ui/Icon";
import { Segments } from "./Segments";
import type { Scene } from "./store";
import { switchTheme, tab, tabs, task } from "./view";

export function Header({ scene, agencies }: { scene: Scene; agencies: string[] }) {
  const { store, directory, zone, now, today } = scene;
  return (
    <header class="top row">
      <img src="/icon.svg" alt="" width="26" height="26" />
      <h1 class={agencies.length > 1 ? "unseen" : undefined}>{directory.agency.id}</h1>
      {agencies.length > 1 && (
        <select
          aria-label="Agency"
          value={directory.agency.id}
          onChange={(event) => location.assign(`/?agency=${event.currentTarget.value}`)}
        >
          {agencies.map((id) => (
            <option key={id}>{id}</option>
          ))}
        </select>
      )}
      <time class="clock">
        {dayName(today)} <strong>{zone.time(now)}</strong> <span class="muted">{zone.id.replaceAll("_", " ")}</span>
      </time>
      <LiveTag follower={store.follower} />
      <nav class="push">
        <Segments label="Section" choices={tabs} chosen={tab.value} onChoose={(to) => (tab.value = to)} />
      </nav>
      <div class="row push">
        <button onClick={() => (task.value = { kind: "sickCall" })}>
          <Icon name="absent" /> Sick call
        </button>
        <button onClick={() => (task.value = { kind: "emergency" })}>
          <Icon name="emergency" /> Emergency
        </button>
        <button disabled={!directory.agency.classes.length} onClick={() => (task.value = { kind: "assessment" })}>
          <Icon name="assess" /> Assessment
        </button>
        <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
        <IconButton icon="leave" label="Sign out" onClick={signOut} />
      </div>
    </header>
  );
}
