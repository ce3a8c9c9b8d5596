import type { RouteKind } from "../api/plan";

export const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? "" : "s"}`;
export const amount = (number: number) => Math.round(number).toLocaleString("en");
export const percent = (share: number) => `${Math.round(share * 100)}%`;
export const list = (items: string[]) => new Intl.ListFormat("en-GB").format(items);

export function signed(number: number) {
  const sign = Math.abs(number) < 0.5 ? "±" : number > 0 ? "+" : "−";
  return sign + amount(Math.abs(number));
}

export function duration(minutes: number) {
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")}`;
}

/** "newCaregiver" and "new.caregiver" both become "New caregiver". */
export function sentenceCase(name: string) {
  const words = name.replace(/\.|\B(?=[A-Z])/g, " ").toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const kindNames: Record<RouteKind, string> = {
  regular: "Regular",
  reserve: "Reserve",
  extraShift: "Extra shift",
  external: "External",
};
