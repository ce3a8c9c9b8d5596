import type { ComponentChildren } from "preact";

/** The text of a form's field, by its name. */
export type Typed = (name: string) => string;

interface FormProps {
  onSubmit: (typed: Typed) => void;
  onInput?: () => void;
  children: ComponentChildren;
}

export function Form({ onSubmit, onInput, children }: FormProps) {
  return (
    <form
      onInput={onInput}
      onSubmit={(event) => {
        event.preventDefault();
        const fields = new FormData(event.currentTarget);
        onSubmit((name) => (fields.get(name) as string | null) ?? "");
      }}
    >
      {children}
    </form>
  );
}

export function Field({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}
