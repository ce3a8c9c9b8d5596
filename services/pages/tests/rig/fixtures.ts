import { test as base, expect, type Page } from "@playwright/test";
import { TestAgency } from "./agency";
import { connection } from "./services";
import { village } from "./village";

interface Fixtures {
  document: object;
  agency: TestAgency;
  board: Page;
  phoneOf: (caregiver: string) => Promise<Page>;
  /** Fails a test in which a page throws, breaks its security policy or asks another host for anything. */
  faults: string[];
}

export const test = base.extend<Fixtures>({
  document: [village(), { option: true }],

  agency: async ({ document }, use) => {
    const agency = new TestAgency();
    await agency.put(document);
    await use(agency);
  },

  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      context.on("weberror", (thrown) => faults.push(thrown.error().stack ?? thrown.error().message));
      context.on("console", (message) => message.text().includes("Content Security") && faults.push(message.text()));
      context.on("request", (request) => request.url().startsWith(connection().url) || faults.push(request.url()));
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],

  board: async ({ page, agency }, use) => {
    await page.goto(await agency.link("dispatcher"));
    await expect(page.getByText("● Live")).toBeVisible();
    await use(page);
  },

  phoneOf: async ({ context, agency }, use) => {
    await use(async (caregiver) => {
      const phone = await context.newPage();
      await phone.setViewportSize({ width: 390, height: 844 });
      await phone.goto(await agency.link("nurse", caregiver));
      await expect(phone.getByText("● Live")).toBeVisible();
      return phone;
    });
  },
});

export const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
export const lane = (board: Page, caregiver: string) => board.getByRole("group", { name: caregiver });
export const stop = (board: Page, caregiver: string, patient: string) =>
  lane(board, caregiver).getByRole("button", { name: patient });

export async function press(page: Page, ...names: string[]) {
  for (const name of names) {
    await page.getByRole("button", { name, exact: true }).first().click();
  }
}
