import "./attention.css";
import { useEffect } from "preact/hooks";
import { stored } from "../../session/stored";
import { Icon, IconButton } from "../../ui/Icon";
import { Tag } from "../../ui/Notice";
import { CoverAnswers } from "../details/CoverAnswers";
import type { Scene } from "../store";
import { reveal } from "../view";
import { type Concern, concernsOf } from "./concerns";

const dismissed = stored<string[]>("dismissed", []);
const mostRemembered = 2000;

/** Alerts are numbered within their agency. */
const keyOf = ({ directory }: Scene, concern: Concern) => `${directory.agency.id} ${concern.id}`;

export function Attention({ scene }: { scene: Scene }) {
  const gone = new Set(dismissed.value);
  const groups = concernsOf(scene)
    .map((group) => ({ ...group, concerns: group.concerns.filter((concern) => !gone.has(keyOf(scene, concern))) }))
    .filter((group) => group.concerns.length > 0);
  const total = groups.reduce((sum, group) => sum + group.concerns.length, 0);
  useEffect(() => void (document.title = `${total ? `(${total}) ` : ""}Dispatch board`), [total]);
  return (
    <section class="panel attention" aria-label="Needs attention">
      <header class="row">
        <h2>Needs attention</h2>
        <span role="status">{total > 0 && <Tag tone={groups[0]?.tone}>{total}</Tag>}</span>
      </header>
      <div class="scrolls">
        {total === 0 && (
          <p class="row calm good">
            <Icon name="check" /> Nothing needs you now.
          </p>
        )}
        {groups.map(({ name, tone, concerns }) => (
          <details key={name} class={tone} open>
            <summary class="row">
              <Icon name="right" /> {name} <span class="push">{concerns.length}</span>
            </summary>
            <ul>
              {concerns.map((concern) => (
                <Item key={concern.id} scene={scene} concern={concern} />
              ))}
            </ul>
          </details>
        ))}
      </div>
    </section>
  );
}

function Item({ scene, concern }: { scene: Scene; concern: Concern }) {
  const { title, detail, where, cover, body } = concern;
  const dismiss = () => (dismissed.value = [...dismissed.value, keyOf(scene, concern)].slice(-mostRemembered));
  const show = () => {
    scene.store.returnToLive();
    reveal(scene, where?.date ?? scene.today, where ?? {});
  };
  return (
    <li>
      <div>
        {where ? (
          <button class="text" onClick={show}>
            {title}
          </button>
        ) : (
          <strong>{title}</strong>
        )}
        {detail && <p class={where ? "muted abridged" : "muted"}>{detail}</p>}
        {body && (
          <details>
            <summary>What was sent</summary>
            <pre>{body}</pre>
          </details>
        )}
        {cover && <CoverAnswers store={scene.store} route={cover} />}
      </div>
      {concern.needsDismissal && <IconButton icon="close" label={`Dismiss ${title}`} onClick={dismiss} />}
    </li>
  );
}
