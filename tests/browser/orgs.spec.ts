import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import {
  button,
  chooseRole,
  command,
  confirm,
  dialog,
  field,
  fill,
  follow,
  go,
  names,
  pick,
  picker,
  row,
  save,
  switchTo,
} from "./support/steps";

test("a user makes an org with a group, members, a profile and a thing", async ({ start }) => {
  const world = await start("orgs");
  const page = await world.as("user:group-viewer");
  await go(page, "Orgs");
  await button(page, "New org").click();
  await fill(page, { Name: "Waterworks", ID: "water" });
  await save(page, "Create");
  await switchTo(page, "Waterworks");
  await go(page, "Groups");
  await button(page, "New group").click();
  await fill(page, { Name: "Pumps" });
  await save(page, "Create");
  await switchTo(page, "Pumps");
  await go(page, "Profiles");
  await button(page, "New profile").click();
  await fill(page, { Name: "Pump profile" });
  await save(page, "Create");

  await go(page, "Things");
  await button(page, "New thing").click();
  await fill(page, { Name: "Pump 1", ID: "p1" });
  await button(page, "Review").click();
  await expect(picker(page, "Profile")).toHaveAccessibleDescription(/This is required/);
  await inspect(page, "new-entity");
  await picker(page, "Profile").click();
  await expect(page.getByRole("option")).toHaveText([/Pump profile/]);
  await page.getByRole("option").click();
  await save(page, "Create");
  await expect(row(page, "Pump 1")).toContainText("Pump profile");

  await go(page, "Profiles");
  world.provoked.push(409);
  await command(row(page, "Pump profile"), "Delete");
  await expect(dialog(page).getByRole("alert")).toContainText("This cannot be done");
  await confirm(page, "Done");

  await go(page, "Members");
  await button(page, "Add member").click();
  await pick(page, "Who", "outsider@orgs.example.com");
  await chooseRole(page, "Group editor");
  await save(page);
  await expect(page.locator("tbody tr")).toHaveText([/Group viewer.*Group owner/, /Outsider.*Group editor/]);
  expect(world.allows("user:outsider", "update", "thing:p1")).toBe(true);
});

test("an Admin is offered no Owner role, and an Owner hands over in one step", async ({ start }) => {
  const world = await start("orgs");
  const admin = await world.as("user:org-admin");
  await go(admin, "Members");
  await row(admin, "org-owner@").getByRole("button").click();
  await expect(admin.getByRole("menu")).toHaveText("You may not change this role");
  await admin.keyboard.press("Escape");
  await button(admin, "Add member").click();
  await expect(dialog(admin).locator(".option")).toHaveText([/^Org admin/, /^Org editor/, /^Org viewer/]);

  const owner = await world.as("user:org-owner");
  await go(owner, "Things");
  await command(row(owner, "Meter 1"), "Transfer");
  await pick(owner, "To", "Valves");
  await pick(owner, "Profile", "Valve");
  await save(owner, "Transfer");
  await expect(row(owner, "Meter 1")).toContainText("Valves");
  await go(owner, "Members");
  await command(row(owner, "org-admin@"), "Change role");
  await dialog(owner)
    .getByRole("radio", { name: /^Org owner/ })
    .check();
  await pick(owner, "Their new role", "Org viewer");
  await inspect(owner, "handover");
  await save(owner);
  await expect(row(owner, "org-owner@")).toContainText("Org viewer");
  expect(["user:org-admin", "user:org-owner"].map((user) => world.allows(user, "delete", "org:acme"))).toEqual([
    true,
    false,
  ]);

  const viewer = await world.as("user:group-viewer");
  await go(viewer, "Things");
  await expect(viewer.getByText("No things here yet")).toBeVisible();
  await go(viewer, "Profiles");
  await expect(names(viewer)).toHaveText(["Meter"]);
  await expect(field(viewer, "Select Meter")).toHaveCount(0);
  await follow(viewer, "Meter");
  await button(viewer, "Access").click();
  await expect(dialog(viewer).getByRole("heading", { level: 3 })).toHaveText(["You may"]);
});
