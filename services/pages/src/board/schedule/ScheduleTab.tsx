import "./schedule.css";
import "./marks.css";
import { Details } from "../details/Details";
import { PastBanner } from "../history/PastBanner";
import { RouteMap } from "../map/RouteMap";
import type { Scene } from "../store";
import { range, shownDate, showsMap } from "../view";
import { DayTimeline } from "./DayTimeline";
import { lanesOf } from "./lanes";
import { Legend } from "./Legend";
import { Toolbar } from "./Toolbar";
import { WeekGrid } from "./WeekGrid";

export function ScheduleTab({ scene }: { scene: Scene }) {
  const date = shownDate(scene);
  const lanes = lanesOf(scene, date);
  return (
    <>
      <PastBanner scene={scene} />
      <div class={`schedule ${showsMap.value ? "with-map" : ""}`}>
        <section class="panel" aria-label="Timeline">
          <Toolbar scene={scene} date={date} />
          {range.value === "day" ? <DayTimeline scene={scene} date={date} lanes={lanes} /> : <WeekGrid scene={scene} />}
          {range.value === "day" && <Legend isPast={scene.store.past.value !== undefined} />}
        </section>
        {showsMap.value && <RouteMap scene={scene} date={date} lanes={lanes} />}
        <Details scene={scene} date={date} lanes={lanes} />
      </div>
    </>
  );
}
