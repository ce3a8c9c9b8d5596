import type { Unserved } from "../../api/plan";
import { dayName } from "../../time/zone";
import { Tag } from "../../ui/Notice";
import type { Scene } from "../store";
import { task } from "../view";
import { Facts, Pane } from "./Pane";

export function UnservedDetails({ scene: { directory, store }, visit }: { scene: Scene; visit: Unserved }) {
  return (
    <Pane title={directory.patientName(visit.patient)} tag={<Tag tone="bad">Unserved</Tag>}>
      <p>{directory.withNames(visit.reason)}</p>
      {!store.past.value && (
        <div class="row">
          <button onClick={() => (task.value = { kind: "move", subject: visit })}>Give it to somebody…</button>
        </div>
      )}
      <Facts of={{ Day: dayName(visit.date), Care: visit.care, Phone: directory.patients.get(visit.patient)?.phone }} />
      <ul>
        {visit.obstacles.map(({ caregiver, slot, reason }) => (
          <li key={`${slot} ${caregiver ?? ""}`}>
            {caregiver ? directory.caregiverName(caregiver) : "External nurses"}:{" "}
            <span class="muted">{directory.withNames(reason)}</span>
          </li>
        ))}
      </ul>
    </Pane>
  );
}
