import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { TestAgency } from "./rig/agency";
import { press, region, test } from "./rig/fixtures";

const example = join(import.meta.dirname, "../../../docs/examples/riverside");

function tables(edit: (text: string) => string) {
  return readdirSync(example).map((name) => ({
    name,
    mimeType: "text/csv",
    buffer: Buffer.from(edit(readFileSync(join(example, name), "utf8"))),
  }));
}

test("an empty install takes spreadsheets, names a wrong cell, and opens once they are right", async ({ page }) => {
  const agency = new TestAgency();
  const withOwnId = (text: string) => text.replace("Id,riverside", `Id,${agency.id}`);
  await page.goto(await agency.link("admin"));
  await expect(page.getByRole("heading", { name: "No agency yet" })).toBeVisible();
  expect(page.url()).not.toContain("token");

  const picker = page.getByLabel("One workbook");
  await picker.setInputFiles(tables((text) => withOwnId(text).replace("8:30-9:30", "<i>9ish</i>")));
  await press(page, "Check");
  await expect(page.getByRole("row", { name: "care.csv" })).toContainText(/H2.*<i>9ish<\/i>/);

  await picker.setInputFiles(tables(withOwnId));
  await press(page, "Check", "Apply");
  await expect(region(page, "Timeline").locator(".stop").first()).toBeVisible();
});

test("the agency's own workbook can be downloaded and uploaded again", async ({ page, agency }, about) => {
  await page.goto(await agency.link("admin"));
  const download = page.waitForEvent("download");
  await press(page, "Spreadsheets", "The agency as it is now");
  await (await download).saveAs(about.outputPath("agency.xlsx"));

  await page.getByLabel("One workbook").setInputFiles(about.outputPath("agency.xlsx"));
  await press(page, "Check");
  await expect(page.getByText("No errors in 3 caregivers and 3 patients")).toBeVisible();
  expect(await agency.causes()).toHaveLength(1);
  await press(page, "Apply");
  await expect(page.getByText("Applied as revision 2")).toBeVisible();
});

test("route sheets are not made for a date that could mean two days", async ({ agency }) => {
  await expect(agency.call("GET", "/route-sheets?date=01/11/2027")).rejects.toThrow(/"status":400/);
});
