import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "./Icon";

export type Tone = "bad" | "warn" | "good" | "info" | "plain";

const icons = { bad: "alert", warn: "alert", good: "check", info: "history", plain: "clock" } as const;

export function Notice({ tone, children }: { tone: Tone; children: ComponentChildren }) {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <Icon name={icons[tone]} />
      <div>{children}</div>
    </div>
  );
}

export function Tag({ tone = "plain", icon, children }: { tone?: Tone; icon?: IconName; children: ComponentChildren }) {
  return (
    <span class={`tag ${tone}`}>
      {icon && <Icon name={icon} />}
      {children}
    </span>
  );
}
