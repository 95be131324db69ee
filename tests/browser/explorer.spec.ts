import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { button, command, confirm, field, follow, go, pick, row } from "./support/steps";

test("it draws the way from person to resource, a way that is closed, and the rules", async ({ start }) => {
  const world = await start("fleet");
  const page = await world.as("user:polar-admin");
  await go(page, "Explorer");
  await inspect(page, "explorer-empty");
  await pick(page, "Who", "Field technician");
  await pick(page, "Resource", "Freezer 1");
  const answer = page.getByRole("region", { name: "Answer" });
  await expect(answer.getByRole("list", { name: "The way" }).locator("strong")).toHaveText([
    "Field technician",
    "Field service",
    /^Technician/,
    "Freshway Markets",
    "Freshway North",
    "Harbour store",
    "Freezer 1",
  ]);
  await inspect(page, "explorer");
  await field(page, "Action").selectOption("Read its telemetry");
  await expect(answer.getByRole("status")).toContainText("A role gives it");
  await field(page, "Action").selectOption("Delete");
  await expect(answer.getByRole("alert")).toContainText("None of their roles gives it here");

  await pick(page, "Who", "Depot manager");
  await pick(page, "Resource", "Cold room");
  await field(page, "They signed in with a second factor").uncheck();
  await expect(answer.getByRole("list", { name: "A way that is closed" })).toContainText("Administrator");
  await expect(answer).toContainText("The role needs context.mfa");

  await pick(page, "Who", "Trainee technician");
  await pick(page, "Resource", "Shut down");
  await field(page, "Action").selectOption("Run");
  await page.reload();
  await expect(answer).toContainText(/a rule denies it.*Deny Run on All commands for Trainees/);
  await inspect(page, "explorer-denied");
});

test("it answers for a past time, and the log shows what changed", async ({ start }) => {
  const world = await start("fleet");
  const page = await world.as("user:polar-admin");
  // The field has whole seconds.
  await page.waitForTimeout(1000);
  const before = new Date().toLocaleString("sv", { timeZone: "Europe/Berlin" }).replace(" ", "T").replace(/:00$/, "");
  await go(page, "People", "User groups");
  await follow(page, "Field service");
  await button(page, "Remove Field technician").click();
  await confirm(page, "Remove");

  await go(page, "Devices");
  await command(row(page, "Freezer 1"), "Access");
  await follow(page, "Ask why in the explorer");
  await pick(page, "Who", "Field technician");
  const answer = page.getByRole("region", { name: "Answer" });
  await expect(answer.getByRole("alert")).toContainText("Field technician does not have Read on Freezer 1");
  await field(page, "At a past time").fill(before);
  await expect(answer.getByRole("status")).toContainText("Field technician had Read on Freezer 1");
  await expect(answer.getByRole("list", { name: "The way" })).toContainText("Field service");

  await go(page, "Audit log");
  await field(page, "Show").selectOption("People, places and things");
  await pick(page, "By", "Polar admin");
  await expect(page.locator("td[data-label=What]")).toHaveText(["Changed the groups of person Field technician"]);
  const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "Export")]);
  const csv = ((await (await download.createReadStream()).toArray()) as Buffer[]).join("");
  expect(csv.trim().split("\n")).toEqual([
    expect.stringContaining("actor"),
    expect.stringContaining("user:technician"),
  ]);
});
