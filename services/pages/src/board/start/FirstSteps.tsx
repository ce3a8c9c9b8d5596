import type { Client } from "../../api/client";
import type { Identity } from "../../session/session";

export function FirstSteps({ me }: { me: Identity; client: Client }) {
  const id = me.agency ?? "demo";
  return (
    <>
      <img src="/icon.svg" alt="" width="44" height="44" />
      <h1>No agency yet</h1>
      <p>The board opens by itself as soon as there is an agency: its caregivers, patients and their care.</p>
      <h2>Try a made-up one</h2>
      <pre>
        {`TOKEN=$(hhc token create --role admin --agency ${id})
hhc generate --id ${id} | curl -X PUT --data-binary @- \\
  -H "Authorization: Bearer $TOKEN" \\
  ${location.origin}/v1/agencies/${id}`}
      </pre>
    </>
  );
}
