import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { PreviewOption } from "../../api/plan";
import { Dialog } from "../../ui/Dialog";
import { Form, type Typed } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { boardEvent, type Scene } from "../store";
import { task } from "../view";
import { OptionCard } from "./OptionCard";
import { Proposal } from "./proposal";

interface Props {
  scene: Scene;
  title: string;
  event: string;
  dataOf: (typed: Typed) => object;
  /** The form is filled in already. */
  previewsAtOnce?: boolean;
  children: ComponentChildren;
}

/** A form whose event is previewed first. Nothing changes until an option is applied. */
export function ReportDialog({ scene, title, event, dataOf, previewsAtOnce, children }: Props) {
  const { store, directory } = scene;
  const proposal = useMemo(() => new Proposal(store), [store]);
  const submit = useRef<HTMLButtonElement>(null);
  useEffect(() => (previewsAtOnce ? submit.current?.click() : undefined), []);

  const [options, objection, activity] = [proposal.options.value, proposal.objection.value, proposal.activity.value];
  const close = () => (task.value = undefined);
  const apply = async (option: PreviewOption) => {
    if (await proposal.apply(option)) {
      store.returnToLive();
      close();
    }
  };
  return (
    <Dialog title={title} onClose={close}>
      <Form
        onSubmit={(typed) => void proposal.preview(boardEvent(event, dataOf(typed)))}
        onInput={() => proposal.withdraw()}
      >
        <div class="row fields">
          {children}
          <button ref={submit} class={options.length > 0 ? "" : "primary"}>
            Preview
          </button>
        </div>
      </Form>
      {activity && <Notice tone="plain">{activity}</Notice>}
      {objection && <Notice tone="bad">{directory.withNames(objection)}</Notice>}
      {options.map((option, rank) => (
        <OptionCard
          key={option.id}
          scene={scene}
          option={option}
          isBest={rank === 0}
          isOnly={options.length === 1}
          onApply={activity ? undefined : () => void apply(option)}
        />
      ))}
    </Dialog>
  );
}
