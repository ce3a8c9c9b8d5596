import { minuteMs, ms } from "../../time/zone";
import type { Scene } from "../store";
import { drag } from "./drag";

export function DragLabel({ scene: { directory, zone } }: { scene: Scene }) {
  if (drag.value?.to === undefined) {
    return null;
  }
  const { stop, to, shiftMinutes, x, y } = drag.value;
  return (
    <div class="drag-label" style={{ left: `${x}px`, top: `${y}px` }}>
      {directory.caregiverName(to)}, {zone.time(ms(stop.start) + shiftMinutes * minuteMs)}
    </div>
  );
}
