import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { press, region, stop, test } from "./rig/fixtures";
import { village } from "./rig/village";

test.describe("with markup in every name", () => {
  const markup = "<b id=markup>bold</b>";
  const marked = JSON.stringify(village()).replace(/"(name|address|district)":"/g, `$&${markup}`);
  test.use({ document: JSON.parse(marked) as object });

  test("it stays text on the board, the map and the phone", async ({ board, phoneOf, agency }) => {
    const phone = await phoneOf("c1");
    await agency.send("caregiver.absent", { caregiver: markup });
    await agency.send("caregiver.absent", { caregiver: "c2" });
    await stop(board, "Ada Moreno", "Edith Rossi").click();
    await region(board, "Map").locator(".badge.chosen").hover();

    for (const name of ["Needs attention", "Revisions", "Timeline", "Details"]) {
      await expect(region(board, name)).toContainText(markup);
    }
    await expect(region(board, "Map")).toContainText(`${markup}north`);
    await expect(region(board, "Map")).toContainText(`${markup}Edith Rossi`);
    await expect(region(phone, "What changed")).toContainText(`${markup}Walter Kim`);
    await expect(board.locator("#markup")).toHaveCount(0);
    await expect(phone.locator("#markup")).toHaveCount(0);
  });
});

async function barriers(page: Page) {
  const { violations } = await new AxeBuilder({ page }).withTags(["wcag2a", "wcag2aa", "wcag21aa"]).analyze();
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
}

test("both pages pass the automatic WCAG AA checks, light and dark", async ({ board, phoneOf, agency }) => {
  const phone = await phoneOf("c1");
  await agency.send("caregiver.absent", { caregiver: "c2" });
  await stop(board, "Ada Moreno", "Walter Kim").click();
  await expect(region(phone, "What changed")).toBeVisible();
  for (const page of [board, phone]) {
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      expect(await barriers(page)).toEqual([]);
    }
  }
});

test("both pages fit a phone, and the nurse's can be installed", async ({ board, phoneOf, context }) => {
  const phone = await phoneOf("c1");
  for (const page of [board, phone]) {
    await page.setViewportSize({ width: 360, height: 740 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
  const { installabilityErrors } = await (await context.newCDPSession(phone)).send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
});

test("signing in takes a pasted link, and sends a nurse to the nurse page", async ({ board, agency }) => {
  await Promise.all([board.waitForEvent("load"), press(board, "Sign out")]);
  await board.getByLabel("Link or token").fill("wrong");
  await press(board, "Sign in");
  await expect(board.getByRole("alert")).toContainText("not valid");

  await board.getByLabel("Link or token").fill(await agency.link("nurse", "c2"));
  await press(board, "Sign in");
  await expect(region(board, "Next visit")).toContainText("Walter Kim");
});
