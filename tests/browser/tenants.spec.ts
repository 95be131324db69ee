import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import {
  button,
  confirm,
  dialog,
  fill,
  follow,
  go,
  names,
  pick,
  row,
  saveForLink,
  secret,
  switcher,
  tabs,
} from "./support/steps";

test("a support token's whole life", async ({ start }) => {
  const world = await start("tenants");
  const admin = await world.as("user:admin");
  await go(admin, "Support");
  await button(admin, "Invite support").click();
  await fill(admin, { Hours: "25" });
  await button(admin, "Issue token").click();
  await expect(admin.getByLabel("Hours")).toHaveAccessibleDescription(/24/);
  await inspect(admin, "invite-support");
  await fill(admin, { Hours: "2" });
  await button(admin, "Issue token").click();
  const token = await secret(admin, "Support token");
  await confirm(admin, "Done");
  await expect(row(admin, "Waiting")).toBeVisible();

  const staff = await world.as("user:staff");
  await staff.getByRole("link", { name: "Notifications, 1 unread" }).click();
  await button(staff, "Copy").click();
  expect(await staff.evaluate(() => navigator.clipboard.readText())).toBe(token);
  await inspect(staff, "notifications");
  expect(world.allows("user:staff", "read", "page:about")).toBe(false);
  await button(staff, "Activate").click();
  await confirm(staff, "Activate");
  await expect(switcher(staff)).toHaveText("News");
  await expect(staff.getByText(/You have support access to News until/)).toBeVisible();
  await go(staff, "Content");
  await expect(names(staff)).toHaveText(["About", "Home", "Imported"]);
  await inspect(staff, "support-banner");

  const other = await world.as("user:invited-staff");
  await go(other, "Admin area", "Support access");
  await button(other, "Activate a token").click();
  await fill(other, { Token: token });
  world.provoked.push(409);
  await button(other, "Activate").click();
  await expect(other.getByLabel("Token", { exact: true })).toHaveAttribute("aria-invalid", "true");

  await admin.reload();
  await expect(admin.getByText(/Platform staff .* have support access to News/)).toBeVisible();
  await inspect(admin, "support");
  await row(admin, "Active").getByRole("button", { name: "Revoke" }).click();
  await confirm(admin, "Revoke");
  await expect(row(admin, "Ended")).toBeVisible();
  await expect(admin.getByText(/have support access/)).toHaveCount(0);
  expect(world.allows("user:staff", "read", "page:about")).toBe(false);
  await go(admin, "Audit log");
  for (const event of ["Support invited", "Support activated", "Staff access", "Support revoked"])
    await expect(row(admin, event).first()).toBeVisible();

  await staff.goto(`${world.server.console}notifications?scope=platform:root`);
  await expect(staff.getByText("Your support access to News was revoked.")).toBeVisible();
  await expect(staff.getByText(/You have support access/)).toHaveCount(0);
  await button(staff, "Mark all as read").click();
  await expect(staff.getByRole("link", { name: "Notifications, 0 unread" })).toBeVisible();
});

test("an emergency request is refused, and another is approved and appoints an admin", async ({ start }) => {
  const world = await start("tenants");
  const staff = await world.as("user:staff");
  const admin = await world.as("user:shop-admin");
  await go(staff, "Admin area", "Support access");
  for (const answer of ["Refuse", "Approve"]) {
    await button(staff, "Ask for emergency access").click();
    await pick(staff, "Tenant", "Shop");
    await fill(staff, { Reason: `Please ${answer.toLowerCase()} this` });
    if (answer === "Refuse") await inspect(staff, "emergency-request");
    await confirm(staff, "Send request");
    await admin.goto(world.server.console);
    await expect(admin.getByRole("alert")).toContainText("ask for emergency access to Shop");
    await follow(admin, "Review");
    if (answer === "Refuse") await inspect(admin, "emergency-answer");
    await button(admin, answer).click();
    await confirm(admin, answer);
    expect(world.allows("user:staff", "read", "page:prices")).toBe(answer === "Approve");
  }
  await staff.reload();
  await inspect(staff, "admin-support");
  await button(staff, "Appoint").click();
  await fill(staff, { "Administrator's name": "Spare key", "Administrator's email": "spare@example.com" });
  await inspect(staff, "appoint");
  expect(await saveForLink(staff, "Appoint")).toContain("/activate?token=");
  await button(staff, "End").click();
  await confirm(staff, "End");
  expect(world.allows("user:staff", "read", "page:prices")).toBe(false);
  await go(admin, "People");
  await expect(row(admin, "Spare key")).toContainText("Tenant Admin");
});

test("a Viewer has a read-only overview with counts, and only superusers have the admin area", async ({ start }) => {
  const world = await start("tenants");
  const viewer = await world.as("user:viewer");
  await expect(viewer.getByRole("list", { name: "What you can see here" }).getByRole("listitem")).toHaveText([
    /Pages 1/,
    /Posts 1/,
  ]);
  await expect(viewer.getByRole("main").getByRole("button")).toHaveCount(0);
  await expect(tabs(viewer)).toHaveText(["Overview", "Content"]);

  const admin = await world.as("user:admin");
  await expect(tabs(admin)).toHaveText(["Overview", "Content", "People", "Explorer", "Audit log", "Support"]);
  await follow(admin, "Settings");
  await button(admin, "Edit").click();
  await fill(admin, { Slug: "daily" });
  await pick(admin, "Home page", "Home");
  await confirm(admin, "Save");
  await expect(admin.getByRole("definition")).toContainText(["daily", "Home"]);

  const staff = await world.as("user:staff");
  await go(staff, "Admin area");
  await follow(staff, "Pages 5");
  await follow(staff, "About");
  await button(staff, "Edit").click();
  await fill(staff, { Name: "About us" });
  await confirm(staff, "Save");
  await go(staff, "Admin area", "Model");
  await expect(staff.getByText("only the operator changes it")).toBeVisible();
  await expect(button(staff, "New type")).toHaveCount(0);

  await go(admin, "Audit log");
  const edit = row(admin, "Changed page About us").first();
  await expect(edit).toContainText("Admin area");
  await inspect(admin, "audit-log");
  await edit.getByRole("button").click();
  await expect(dialog(admin).getByRole("cell")).toHaveText(["Name", "About", "About us"]);
  await inspect(admin, "audit-entry");
});
