import { useEffect, useRef } from "preact/hooks";
import { minutesBetween } from "../../time/zone";
import type { Scene } from "../store";
import { selection, zoom } from "../view";
import { Axis } from "./axis";
import { DragLabel } from "./DragLabel";
import { moveFocus } from "./keys";
import { LaneRow } from "./LaneRow";
import type { Lane } from "./lanes";

export function DayTimeline({ scene, date, lanes }: { scene: Scene; date: string; lanes: Lane[] }) {
  const axis = new Axis(scene, date, lanes);
  const now = axis.share(scene.now);
  const isUnderNowLabel = (tick: number) => Math.abs(minutesBetween(tick, scene.now) - 20) < 40 / zoom.value;
  const scroller = useRef<HTMLDivElement>(null);
  const { caregiver } = selection.value;
  const entry = lanes.find((lane) => lane.caregiver === caregiver) ?? lanes[0];

  useEffect(() => scrollTo(scroller.current, ".now"), [date, zoom.value]);
  useEffect(() => scrollTo(scroller.current, ".stop.selected", ".lane.selected .who"), [selection.value]);
  useEffect(() => scrollTo(scroller.current, ".stop.changed"), [scene.store.past.value]);

  return (
    <div ref={scroller} class="scrolls timeline" onKeyDown={moveFocus}>
      <div class="sheet" style={{ "--hours": axis.hours, "--zoom": zoom.value }}>
        <div class="ruler">
          <span class="who muted">{lanes.length} on duty</span>
          <div class="track">
            {axis.ticks().map((tick) => (
              <time key={tick}>{isUnderNowLabel(tick) ? "" : scene.zone.time(tick)}</time>
            ))}
            {now >= 0 && now <= 1 && (
              <time class="now" style={{ left: `${100 * now}%` }}>
                {scene.zone.time(scene.now)}
              </time>
            )}
          </div>
        </div>
        {lanes.map((lane) => (
          <LaneRow key={lane.caregiver} scene={scene} date={date} lane={lane} axis={axis} isEntry={lane === entry} />
        ))}
        {now >= 0 && now <= 1 && <div class="now-line" style={{ "--now": now }} />}
      </div>
      {lanes.length === 0 && <p class="muted empty">Nobody to show on this day.</p>}
      <DragLabel scene={scene} />
    </div>
  );
}

/** Brings into view what the first selector that finds anything finds. */
function scrollTo(within: HTMLElement | null, ...selectors: string[]) {
  const found = selectors.map((selector) => within?.querySelector(selector)).find(Boolean);
  found?.scrollIntoView({ block: "nearest", inline: "nearest" });
}
