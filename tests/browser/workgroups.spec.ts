import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import {
  button,
  command,
  confirm,
  dialog,
  field,
  fill,
  go,
  pick,
  pickMany,
  preview,
  review,
  row,
  save,
  switchTo,
} from "./support/steps";

test("the rules table, and a form that makes many rules at once", async ({ start }) => {
  const world = await start("workgroups");
  const page = await world.as("user:keeper");
  await go(page, "Access control");
  const rules = page.getByRole("table", { name: "Rules" }).locator("tbody tr");
  await expect(row(page, "People in no device group").filter({ hasText: "Reboot" }).getByRole("cell")).toContainText([
    "Deny",
    "People in no device group",
    "Run",
    "Reboot",
  ]);
  await expect(row(page, "API tokens of North")).toContainText("List files");
  const before = await rules.count();
  await inspect(page, "rules");

  await button(page, "New rules").click();
  await button(page, "Deny").click();
  await pickMany(page, "For", "Plain member", "Night shift", "API tokens of any device group");
  await pickMany(page, "On", "Echo", "Flush");
  await field(page, "Run").check();
  await inspect(page, "rule-form");
  await review(page);
  await expect(preview(page)).toContainText("2 people lose Run on 2 commands");
  await confirm(page, "Save 6 rules");
  await expect(rules).toHaveCount(before + 6);
  expect(world.allows("user:plain", "run", "command:flush")).toBe(false);

  // A second rule for the same pair adds to the first.
  await button(page, "New rules").click();
  await button(page, "Deny").click();
  await pickMany(page, "For", "Plain member");
  await pickMany(page, "On", "Flush");
  await field(page, "Read").check();
  await save(page, "Save 1 rule");
  await pick(page, "For", "Plain member");
  await pick(page, "On", "Flush");
  await expect(rules).toHaveText([/Read and Run/]);
  await command(rules, "Change actions");
  await field(page, "Run").uncheck();
  await save(page);
  expect(world.allows("user:plain", "run", "command:flush")).toBe(true);
  await command(rules, "Delete");
  await confirm(page, "Delete");
  await expect(page.getByText("No rule names that")).toBeVisible();
  expect(world.allows("user:plain", "read", "command:flush")).toBe(true);
});

test("the roles tab, both summaries, and the Access dialog, for someone who only manages access", async ({ start }) => {
  const world = await start("workgroups");
  const page = await world.as("user:keeper");
  await go(page, "Access control", "Roles");
  await button(page, "New role").click();
  await fill(page, { Name: "Day shift" });
  await confirm(page, "Save");
  await command(row(page, "Day shift"), "Give to someone");
  await pick(page, "Who", "Plain member");
  await save(page);
  await go(page, "People", "Members");
  await expect(row(page, "Plain member")).toContainText("Day shift");

  await go(page, "Access control", "Search");
  await pick(page, "Resource", "List files");
  const entries = page.getByRole("list", { name: "Access" });
  const viewer = entries.locator("details").filter({ has: page.getByText("Viewer", { exact: true }) });
  await viewer.locator("summary").click();
  await expect(viewer).toContainText(
    /May not: Run.*Deny Run on List files for Everyone with Viewers at Farm.*overruled/,
  );
  await inspect(page, "search-resource");
  await button(page, "By principal").click();
  await pick(page, "Person or token", "North technician");
  await expect(entries.locator("summary strong")).toHaveText(["Echo", "Flush", "List files", "Reboot"]);
  await inspect(page, "search-principal");

  await go(page, "Commands");
  await command(row(page, "Reboot"), "Access");
  const plain = dialog(page).locator("details").filter({ hasText: "Plain member" });
  await plain.locator("summary").click();
  await expect(plain).toContainText("Deny Run on Reboot for People in no device group");
  await inspect(page, "access-dialog");
  await button(page, "Add rules").click();
  await pickMany(page, "For", "Plain member");
  await field(page, "Run").check();
  await save(page, "Save 1 rule");
  await expect(plain.locator("summary")).toContainText("Run");
});

test("switching rules on warns, shows who would lose what, and offers the baseline", async ({ start }) => {
  const world = await start("workgroups");
  const page = await world.as("operator:root");
  await switchTo(page, "Lab");
  await go(page, "Access control");
  await field(page, "Commands").click();
  await expect(dialog(page)).toContainText("everything on commands is denied unless a rule allows it");
  await expect(preview(page)).toContainText("1 person loses Read and Run on 1 command");
  await inspect(page, "switch-rules-on");
  await review(page);
  await expect(preview(page)).toHaveText("As things stand now, this changes no access that you can see.");
  await confirm(page, "Switch on");
  await expect(field(page, "Commands")).toBeChecked();
  expect(world.allows("user:lab", "run", "command:snap")).toBe(true);

  await command(row(page, "Anyone"), "Delete");
  await confirm(page, "Delete");
  expect(world.allows("user:lab", "run", "command:snap")).toBe(false);
  await field(page, "Commands").click();
  await confirm(page, "Switch off");
  expect(world.allows("user:lab", "run", "command:snap")).toBe(true);

  await field(page, "Commands").click();
  await page.getByLabel("Add the baseline rule").uncheck();
  await review(page);
  await expect(preview(page)).toContainText("1 person loses Read and Run on 1 command");
  await confirm(page, "Switch on");
  expect(world.allows("user:lab", "run", "command:snap")).toBe(false);
});

test("the baseline does not replace a rule unasked", async ({ start }) => {
  const rules = [{ at: "workgroup:farm", effect: "allow", who: "anyone", actions: ["read"], resource: "device:*" }];
  const world = await start("workgroups", { document: { rules } });
  const page = await world.as("user:keeper");
  await go(page, "Access control");
  await field(page, "Devices").click();
  await expect(dialog(page)).toContainText("The baseline would replace this rule");
  await save(page, "Switch on");
  expect(["read", "delete"].map((action) => world.allows("operator:root", action, "device:pump"))).toEqual([
    true,
    false,
  ]);
});
