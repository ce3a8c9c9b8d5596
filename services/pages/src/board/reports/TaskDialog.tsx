import "./reports.css";
import type { Scene } from "../store";
import { task } from "../view";
import { Assessment } from "./Assessment";
import { Emergency } from "./Emergency";
import { Move } from "./Move";
import { SickCall } from "./SickCall";

export function TaskDialog({ scene }: { scene: Scene }) {
  const current = task.value;
  switch (current?.kind) {
    case "sickCall":
      return <SickCall scene={scene} caregiver={current.caregiver} />;
    case "emergency":
      return <Emergency scene={scene} />;
    case "assessment":
      return <Assessment scene={scene} />;
    case "move":
      return <Move scene={scene} {...current} />;
    case undefined:
      return null;
  }
}
