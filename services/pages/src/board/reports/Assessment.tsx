import { addDays } from "../../time/zone";
import { Field, type Typed } from "../../ui/Form";
import type { Scene } from "../store";
import { PersonField } from "./PersonField";
import { ReportDialog } from "./ReportDialog";

const dataOf = (typed: Typed) => ({ patient: typed("patient"), class: typed("class"), from: typed("from") });

export function Assessment({ scene }: { scene: Scene }) {
  const { patients, classes } = scene.directory.agency;
  return (
    <ReportDialog scene={scene} title="Assessment" event="patient.assessed" dataOf={dataOf}>
      <PersonField label="Patient" name="patient" people={patients} />
      <PersonField label="Class of care" name="class" people={classes} />
      <Field label="Care begins">
        <input name="from" type="date" min={scene.today} defaultValue={addDays(scene.today, 1)} required />
      </Field>
    </ReportDialog>
  );
}
