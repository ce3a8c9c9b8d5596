import { type Signal, signal } from "@preact/signals";

const prefix = "hhc.";

/** A signal that outlives the page, and is shared by its tabs. */
export function stored<T>(name: string, initial: T): Signal<T> {
  const key = prefix + name;
  const load = () => (JSON.parse(localStorage.getItem(key) ?? "null") as T | null) ?? initial;
  const value = signal(load());
  let isOwnChange = false;
  value.subscribe((next) => {
    if (isOwnChange) {
      localStorage.setItem(key, JSON.stringify(next ?? null));
    }
  });
  isOwnChange = true;
  onStoredByAnotherTab(name, () => {
    isOwnChange = false;
    value.value = load();
    isOwnChange = true;
  });
  return value;
}

/** Removes what earlier pages stored under the names chosen. */
export function unstore(isChosen: (name: string) => boolean) {
  for (const key of Object.keys(localStorage)) {
    if (key.startsWith(prefix) && isChosen(key.slice(prefix.length))) {
      localStorage.removeItem(key);
    }
  }
}

export function onStoredByAnotherTab(name: string, react: () => void) {
  addEventListener("storage", (change) => {
    if (change.key === prefix + name) {
      react();
    }
  });
}
