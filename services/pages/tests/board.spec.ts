import { expect, type Page } from "@playwright/test";
import { lane, press, region, stop, test } from "./rig/fixtures";

async function dragTo(board: Page, from: string, patient: string, to: string, pixels = 0) {
  const [block, target] = [await stop(board, from, patient).boundingBox(), await lane(board, to).boundingBox()];
  const x = (block?.x ?? 0) + 10;
  await board.mouse.move(x, (block?.y ?? 0) + 10);
  await board.mouse.down();
  await board.mouse.move(x + pixels, (target?.y ?? 0) + 15, { steps: 3 });
  await board.mouse.up();
}

test("a drag that breaks a rule is refused with that rule, and changes nothing", async ({ board, agency }) => {
  await dragTo(board, "Ada Moreno", "Edith Rossi", "Ben Okafor");
  await expect(board.getByRole("alert")).toContainText(/refused.*Ben Okafor.*nurse/);
  await expect(board.getByRole("button", { name: "Apply" })).toHaveCount(0);
  await board.keyboard.press("Escape");

  await dragTo(board, "Ada Moreno", "Edith Rossi", "Ada Moreno", -250);
  await expect(board.getByRole("alert")).toContainText(/refused.*window/);
  expect(await agency.causes()).toHaveLength(1);
});

test("a drag shows its cost first, and is pinned once applied", async ({ board, agency }) => {
  await dragTo(board, "Ben Okafor", "Walter Kim", "Ada Moreno");
  await expect(board.getByRole("dialog")).toContainText(/Cost \+\d+/);
  expect(await agency.causes()).toHaveLength(1);

  await press(board, "Apply");
  await expect(stop(board, "Ada Moreno", "Walter Kim")).toHaveAccessibleName(/pinned/);
  await stop(board, "Ada Moreno", "Walter Kim").click();
  await press(board, "Unpin");
  await expect.poll(async () => (await agency.stopAt("p2"))?.pinned).toBeUndefined();
});

test("a visit is moved with the keyboard alone", async ({ board, agency }) => {
  await lane(board, "Ada Moreno").getByRole("button").first().focus();
  for (const key of ["ArrowDown", "ArrowRight", "Enter"]) {
    await board.keyboard.press(key);
  }
  await region(board, "Details").getByRole("button", { name: "Move…" }).press("Enter");
  await board.getByLabel("Start, or empty for any").fill("13:25");
  await board.keyboard.press("Enter");
  await board.getByRole("button", { name: "Apply" }).press("Enter");

  await expect(stop(board, "Ben Okafor", "Walter Kim")).toHaveAccessibleName(/13:25–14:10/);
  expect((await agency.stopAt("p2"))?.start).toBe("2027-01-11T13:25:00+01:00");
});

test("time travel shows before and after, and stays put while the plan moves on", async ({ board, agency }) => {
  await agency.send("caregiver.absent", { caregiver: "c2" }, "2027-01-11T06:30:00+01:00");
  await board.getByRole("button", { name: "Ben Okafor is absent" }).click();
  await expect(board.getByRole("row", { name: "Walter Kim" })).toContainText(/Ben Okafor.*Ada Moreno/);
  await press(board, "Before");
  await expect(stop(board, "Ben Okafor", "Walter Kim")).toBeVisible();
  await press(board, "After");
  await expect(stop(board, "Ada Moreno", "Walter Kim")).toBeVisible();

  await board.getByRole("slider").press("Home");
  await expect(board.getByText("Looking back at revision 1")).toBeVisible();
  await agency.send("visit.cancelled", { patient: "p1" });
  await expect(board.getByText("1 of 3")).toBeVisible();
  await expect(stop(board, "Ada Moreno", "Edith Rossi")).toBeVisible();

  await press(board, "Back to live");
  await expect(stop(board, "Ada Moreno", "Edith Rossi")).toHaveCount(0);
});

test("the board says when it is stale, and catches up", async ({ board, agency, context }) => {
  await context.setOffline(true);
  await expect(board.getByText("No connection")).toBeVisible();
  await agency.send("caregiver.absent", { caregiver: "c2" });

  await context.setOffline(false);
  await expect(stop(board, "Ada Moreno", "Walter Kim")).toBeVisible();
  await expect(board.getByText("No connection")).toHaveCount(0);
});

test("the board forgets the revisions that a restore has taken back", async ({ board, agency, context }) => {
  const absence = board.getByRole("button", { name: "Ben Okafor is absent" });
  await agency.send("caregiver.absent", { caregiver: "c2" });
  await absence.click();
  await expect(board.getByText("Looking back at revision 2")).toBeVisible();

  await context.setOffline(true);
  await expect(board.getByText("No connection")).toBeVisible();
  await context.route("**/plan", (route) => route.continue({ url: `${route.request().url()}?revision=1` }));
  await context.setOffline(false);

  await expect(stop(board, "Ben Okafor", "Walter Kim")).toBeVisible();
  await expect(absence).toHaveCount(0);
});

test("an address with an unknown agency says so, and opens no other", async ({ board, agency }) => {
  await board.goto(new URL("/?agency=<b>typo</b>", board.url()).href);
  await expect(board.getByRole("alert")).toContainText("There is no agency “<b>typo</b>”");

  await board.getByRole("link", { name: agency.id }).click();
  await expect(stop(board, "Ben Okafor", "Walter Kim")).toBeVisible();
});

test("what needs a person is listed until it is dealt with", async ({ board, agency }) => {
  const attention = region(board, "Needs attention");
  await expect(attention).toContainText("Nothing needs you now");
  await agency.send("policy.changed", { policy: { clockInGraceMinutes: 5 } });
  await agency.send("caregiver.absent", { caregiver: "nobody" });
  await agency.send("caregiver.absent", { caregiver: "c2" }, "2027-01-11T12:00:00+01:00");
  await agency.send("emergency.requested", { patient: "p2", skill: "nurse", minutes: 30, withinMinutes: 1 });
  await expect(attention).toContainText(/Unserved.*Walter Kim.*Nobody can/);
  await expect(attention).toContainText(/Missed clock-ins.*Ada Moreno.*Edith Rossi/);
  await expect(attention).toContainText(/Cover to confirm.*Cleo Hansen/);
  await expect(attention).toContainText(/Rejected events.*nobody/);
  await expect(attention).toContainText(/Changes not acknowledged.*Ada Moreno/);

  await agency.send("visit.started", { patient: "p1", caregiver: "c1" });
  await expect(attention).not.toContainText("Missed clock-ins");
  await press(board, "Accepted");
  await expect(attention).not.toContainText("Cover to confirm");
  await attention.getByRole("listitem").filter({ hasText: "What was sent" }).getByRole("button").click();
  await expect(attention).not.toContainText("Rejected events");
});

test("an emergency and an assessment are previewed, then applied", async ({ board }) => {
  await press(board, "Emergency");
  await board.getByRole("dialog").getByLabel("Patient").selectOption("p2");
  await board.getByLabel("Within minutes").fill("600");
  await press(board, "Preview", "Apply");
  await expect(stop(board, "Ada Moreno", "Walter Kim")).toHaveAccessibleName(/emergency/);

  await press(board, "Assessment");
  await board.getByRole("dialog").getByLabel("Patient").selectOption("p1");
  await board.getByLabel("Class of care").selectOption("light");
  await press(board, "Preview", "Apply", "Day after");
  await expect(board.getByRole("button", { name: /Edith Rossi, 09:.*check/ })).toBeVisible();
});

test("options are not applied to a plan that has moved on", async ({ board, agency }) => {
  await dragTo(board, "Ben Okafor", "Walter Kim", "Ada Moreno");
  await expect(board.getByRole("button", { name: "Apply" })).toBeVisible();
  await agency.send("visit.cancelled", { patient: "p1" });

  await press(board, "Apply");
  await expect(board.getByRole("alert")).toContainText("The plan has moved on");
  await press(board, "Preview", "Apply");
  await expect(stop(board, "Ada Moreno", "Walter Kim")).toBeVisible();
});

test("search, filters, the week and the map lead to the same routes", async ({ board }) => {
  await board.getByRole("searchbox").fill("walter");
  await expect(board.locator(".lane")).toHaveText([/Ben Okafor/]);
  await board.getByRole("searchbox").clear();
  for (const [filter, choice] of Object.entries({ skill: "nurse", district: "north" })) {
    await board.getByLabel(`Filter by ${filter}`).selectOption(choice);
    await expect(board.locator(".lane")).toHaveText([/Ada Moreno/]);
    await board.getByLabel(`Filter by ${filter}`).selectOption("");
  }

  await press(board, "Week");
  await board.getByRole("row", { name: "Ben Okafor" }).getByRole("button").last().click();
  await expect(region(board, "Timeline")).toContainText("Tue 12 Jan");
  await region(board, "Map").locator(".badge", { hasText: "1" }).click();
  await expect(region(board, "Details")).toContainText(/Walter Kim.*9 Canal Road/);
});

test("the figures follow the plan", async ({ board, agency }) => {
  await press(board, "Figures");
  await expect(region(board, "Continuity").locator("strong")).toHaveText("1.33");
  await agency.send("caregiver.absent", { caregiver: "c2" });
  await expect(board.getByRole("row", { name: "Extra shift" })).toContainText("100");
  await expect(region(board, "Continuity").locator("strong")).toHaveText("2.00");
});
