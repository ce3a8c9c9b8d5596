import { type Signal, signal } from "@preact/signals";

/** A signal that outlives the page, and is shared by its tabs. */
export function stored<T>(name: string, initial: T): Signal<T> {
  const key = `hhc.${name}`;
  const load = () => (JSON.parse(localStorage.getItem(key) ?? "null") as T | null) ?? initial;
  const value = signal(load());
  let isOwnChange = false;
  value.subscribe((next) => {
    if (isOwnChange) {
      localStorage.setItem(key, JSON.stringify(next ?? null));
    }
  });
  isOwnChange = true;
  addEventListener("storage", (change) => {
    if (change.key === key) {
      isOwnChange = false;
      value.value = load();
      isOwnChange = true;
    }
  });
  return value;
}
