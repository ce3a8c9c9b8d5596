import type { Follower } from "../api/follower";
import type { Zone } from "../time/zone";
import { Notice, Tag } from "./Notice";

export function LiveTag({ follower }: { follower: Follower }) {
  switch (follower.state.value) {
    case "live":
      return <Tag tone="good">● Live</Tag>;
    case "connecting":
      return <Tag>Connecting…</Tag>;
    default:
      return (
        <Tag tone="warn" icon="alert">
          Offline
        </Tag>
      );
  }
}

export function StaleNotice({ follower, zone, readAt }: { follower: Follower; zone: Zone; readAt: number }) {
  if (follower.state.value !== "stale") {
    return null;
  }
  const since = zone.when(follower.heardAt.value ?? readAt, zone.date(Date.now()));
  return <Notice tone="warn">No connection. Last updated {since}. The plan may have changed.</Notice>;
}
