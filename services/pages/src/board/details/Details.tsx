import "./details.css";
import { dayName } from "../../time/zone";
import { ChangeTable } from "../history/ChangeTable";
import type { Lane } from "../schedule/lanes";
import type { Scene } from "../store";
import { selection } from "../view";
import { CaregiverDetails } from "./CaregiverDetails";
import { DaySummary } from "./DaySummary";
import { Pane } from "./Pane";
import { UnservedDetails } from "./UnservedDetails";
import { VisitDetails } from "./VisitDetails";

/** Whatever is selected: else the chosen revision, else the day. */
export function Details({ scene, date, lanes }: { scene: Scene; date: string; lanes: Lane[] }) {
  const { plan, directory, store } = scene;
  const { caregiver, visit } = selection.value;
  const serving = plan.routes.filter((route) => route.stops.some((stop) => stop.visit === visit));
  const route = serving.find((each) => each.caregiver === caregiver) ?? serving[0];
  const stop = route?.stops.find((each) => each.visit === visit);
  const unserved = plan.unserved.find((each) => each.visit === visit);
  const lane = lanes.find((each) => each.caregiver === caregiver);
  const summary = store.past.value?.summary;

  if (route && stop) {
    return <VisitDetails scene={scene} route={route} stop={stop} />;
  }
  if (unserved) {
    return <UnservedDetails scene={scene} visit={unserved} />;
  }
  if (lane) {
    return <CaregiverDetails key={lane.caregiver} scene={scene} lane={lane} />;
  }
  return summary ? (
    <Pane title={`What revision ${summary.revision} changed`}>
      <ChangeTable scene={scene} changes={summary.changes} />
      <p>{directory.withNames(summary.explanation)}</p>
    </Pane>
  ) : (
    <Pane title={`${dayName(date)} at a glance`}>
      <DaySummary scene={scene} date={date} lanes={lanes} />
    </Pane>
  );
}
