import type { Scene } from "../store";
import { Download } from "./Download";
import { UploadForm } from "./UploadForm";

export function SpreadsheetsTab({ scene: { store, directory, today } }: { scene: Scene }) {
  const { client } = store;
  const { id } = directory.agency;
  return (
    <div class="scrolls page">
      <section class="panel padded stack" aria-label="Download">
        <h2>Download</h2>
        <div class="row">
          <Download client={client} path="/tables" name={id} label="The agency as it is now" />
          <Download
            client={client}
            path={`/route-sheets?date=${today}`}
            name={`${id}-${today}`}
            label="Today's routes"
          />
          <Download client={client} path="/route-sheets" name={`${id}-routes`} label="All routes" />
          <Download client={client} path="/v1/template" name="template" label="A blank workbook" />
        </div>
      </section>
      <section class="panel padded stack" aria-label="Upload">
        <h2>Upload</h2>
        <p class="muted">
          The files replace the agency's caregivers, patients, care and rules, and the plan is repaired to fit. To
          change a few things, download the agency, edit it and upload it again.
        </p>
        {store.isAdmin ? <UploadForm client={client} agency={id} /> : <p>Uploading needs an admin's token.</p>}
      </section>
    </div>
  );
}
