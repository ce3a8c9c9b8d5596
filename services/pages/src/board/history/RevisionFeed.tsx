import "./history.css";
import type { Revision } from "../../api/plan";
import { Tag } from "../../ui/Notice";
import { sentenceCase, signed } from "../../ui/words";
import type { Scene } from "../store";
import { reveal } from "../view";
import { TimeSlider } from "./TimeSlider";

export const causeOf = ({ cause }: Revision) => sentenceCase(cause.type.replace(/^hhc\.|\.v\d+$/g, ""));

export function RevisionFeed({ scene }: { scene: Scene }) {
  const { store, directory } = scene;
  const revisions = store.revisions.value;
  return (
    <section class="panel feed" aria-label="Revisions">
      <header>
        <TimeSlider scene={scene} />
      </header>
      <p class="unseen" role="status">
        {directory.withNames(revisions[0]?.explanation ?? "")}
      </p>
      <ol class="scrolls">
        {revisions.map((revision) => (
          <Entry key={revision.revision} scene={scene} revision={revision} />
        ))}
        {revisions.at(-1)?.revision !== 1 && (
          <li>
            <button class="entry" onClick={() => void store.readOlderRevisions()}>
              Show older revisions
            </button>
          </li>
        )}
      </ol>
    </section>
  );
}

function Entry({ scene, revision }: { scene: Scene; revision: Revision }) {
  const { store, directory, zone, today } = scene;
  const isChosen = store.past.value?.summary.revision === revision.revision;
  const choose = () => {
    const dates = revision.changes.flatMap(({ before, after }) => (after ?? before)?.date ?? []).sort();
    reveal(scene, dates[0] ?? zone.date(revision.asOf), {});
    void store.goTo(revision.revision);
  };
  return (
    <li>
      <button class="entry" aria-pressed={isChosen} onClick={isChosen ? () => store.returnToLive() : choose}>
        <span class="row">
          <strong>{causeOf(revision)}</strong>
          {revision.revision > 1 && Math.abs(revision.costChange) >= 0.5 && (
            <Tag tone={revision.costChange > 0 ? "plain" : "good"}>{signed(revision.costChange)}</Tag>
          )}
          <time class="muted push">{zone.when(revision.asOf, today)}</time>
        </span>
        <span class="muted abridged">{directory.withNames(revision.explanation)}</span>
      </button>
    </li>
  );
}
