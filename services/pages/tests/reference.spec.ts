import { expect } from "@playwright/test";
import { test } from "./rig/fixtures";

test("the API reference shows each operation with its schemas, and asks no other host", async ({ page, agency }) => {
  const { origin } = new URL(await agency.link("admin"));
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url()));

  await page.goto(`${origin}/reference`);
  await page.getByText("Read the plan", { exact: true }).click();

  await expect(page.getByText("Roles: dispatcher, admin.")).toBeVisible();
  await expect(page.locator(".opblock.is-open")).toContainText("chanceOnTime");
  expect(asked.filter((url) => !url.startsWith(origin) && !url.startsWith("data:"))).toEqual([]);
});
