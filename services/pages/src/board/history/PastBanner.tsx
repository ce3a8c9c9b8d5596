import { Notice } from "../../ui/Notice";
import { Segments } from "../Segments";
import type { Scene } from "../store";
import { causeOf } from "./RevisionFeed";

export function PastBanner({ scene: { store, zone } }: { scene: Scene }) {
  if (!store.past.value) {
    return null;
  }
  const { summary, side } = store.past.value;
  return (
    <Notice tone="info">
      <div class="row">
        <strong>Looking back at revision {summary.revision}</strong>
        {causeOf(summary)}, {zone.when(summary.asOf, "")}
        <span class="push" />
        {summary.revision > 1 && (
          <Segments
            label="Side of the change"
            choices={["before", "after"]}
            chosen={side}
            onChoose={(other) => void store.goTo(summary.revision, other)}
          />
        )}
        <button class="primary" onClick={() => store.returnToLive()}>
          Back to live
        </button>
      </div>
    </Notice>
  );
}
