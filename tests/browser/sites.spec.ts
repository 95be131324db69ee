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
  parts,
  pick,
  preview,
  review,
  row,
  save,
  saveForLink,
  switcher,
  switchTo,
  tabs,
} from "./support/steps";

test("the switcher sets the site, is remembered, and refuses a site that the user lacks", async ({ start }) => {
  const world = await start("sites");
  const page = await world.as("user:two-sites");
  await expect(switcher(page)).toHaveText("Depot");
  await expect(names(page)).toHaveText(["Crane"]);
  await switcher(page).click();
  await expect(page.getByRole("option")).toHaveText([/All sites/, /Depot/, /Plant/]);
  await inspect(page, "switcher");
  await page.keyboard.press("Escape");
  await switchTo(page, "All sites");
  await expect(names(page)).toHaveText(["Crane", "Kiln", "Press"]);
  await switchTo(page, "Plant");
  await expect(names(page)).toHaveText(["Kiln", "Press"]);
  await page.goBack();
  await expect(switcher(page)).toHaveText("All sites");
  await page.goForward();
  await expect(switcher(page)).toHaveText("Plant");
  await page.goto(world.server.url);
  await expect(switcher(page)).toHaveText("Plant");

  world.provoked.push(403);
  for (const scope of ["site:annex", "unassigned"]) {
    await page.goto(`${world.server.console}devices?scope=${scope}`);
    await expect(page.getByText("You have no access to that place")).toBeVisible();
    await expect(tabs(page)).toHaveCount(0);
  }
  await inspect(page, "refused-place");
  await follow(page, "Go to your own");
  await expect(switcher(page)).toHaveText("Plant");

  const admin = await world.as("user:global");
  await expect(switcher(admin)).toHaveText("Depot");
  await switchTo(admin, "Unassigned");
  await expect(names(admin)).toHaveText(["New sensor"]);
});

test("tabs appear only where the active site allows them, and Devices is read-only", async ({ start }) => {
  const world = await start("sites");
  const tailored = await world.as("user:tailored");
  await expect(tabs(tailored)).toHaveText(["Data"]);
  await switchTo(tailored, "Plant");
  await expect(tabs(tailored)).toHaveText(["Devices", "Firmware", "Data"]);
  await tailored.goto(`${world.server.console}permissions?scope=site:plant`);
  await expect(tailored.getByText("This page is not available here")).toBeVisible();
  await expect((await world.as("user:nowhere")).getByText("There is nothing for you here yet")).toBeVisible();

  const page = await world.as("user:global");
  await switchTo(page, "Plant");
  await expect(page.getByRole("columnheader")).toHaveText([
    "Name",
    "URN",
    "Model",
    "Status",
    "Last seen",
    "Telemetry",
    "Site",
  ]);
  await expect(row(page, "Press").getByRole("cell")).toHaveText([
    "Press",
    "urn:dev:press-01",
    "HP-400",
    "online",
    "1 Jun 2025, 10:30",
    "212 bar",
    "Plant",
  ]);
  await expect(page.getByRole("main").getByRole("button").or(page.getByRole("checkbox"))).toHaveCount(0);
  await inspect(page, "sites-devices");

  await go(tailored, "Data");
  await expect(tailored.getByRole("table", { name: "Telemetry" }).getByRole("cell")).toHaveText(["Plant", "Read"]);
  await expect(tailored.getByRole("link", { name: "Open telemetry" })).toHaveAttribute(
    "href",
    "https://portal.example.com/telemetry?scope=plant",
  );
  await expect(tailored.getByRole("table", { name: "Your roles that give it" }).getByRole("cell")).toHaveText([
    "Site User",
    "Plant",
    "None",
  ]);
  await inspect(tailored, "host-data");
});

test("a Global Admin creates a user, assigns a role, switches features and revokes", async ({ start }) => {
  const world = await start("sites");
  const page = await world.as("user:global");
  await go(page, "Permissions");
  await expect(parts(page)).toHaveText(["User roles", "Device routing"]);
  await button(page, "New user").click();
  await fill(page, { Name: "Night porter", Email: "porter@example.com", ID: "porter" });
  await chooseRole(page, "Site User");
  await inspect(page, "new-member");
  expect(await saveForLink(page)).toContain("/activate?token=");
  await expect(row(page, "Night porter")).toContainText("Site User");
  expect(world.allows("user:porter", "read", "device:crane")).toBe(true);

  await command(row(page, "Night porter"), "Change role");
  await field(page, "View devices").uncheck();
  await field(page, "View firmware").check();
  await field(page, "Expires").fill("2999-01-01T12:00");
  await review(page);
  await expect(preview(page)).toContainText("1 user loses Read on 1 device");
  await inspect(page, "preview");
  expect(world.allows("user:porter", "read", "device:crane")).toBe(true);
  await confirm(page, "Save");
  await expect(row(page, "Night porter")).toContainText(/With View firmware.*Without View devices.*1 Jan 2999, 12:00/);
  expect(world.allows("user:porter", "read", "device:crane")).toBe(false);
  await inspect(page, "members");

  await button(page, "Add member").click();
  await pick(page, "Who", "User of no site");
  await chooseRole(page, "Site Admin");
  await save(page);
  expect(world.allows("user:nowhere", "execute", "device:crane")).toBe(true);
  await command(row(page, "User of no site"), "Revoke");
  await expect(preview(page)).toContainText("1 user loses");
  await confirm(page, "Revoke");
  await expect(row(page, "User of no site")).toHaveCount(0);
  expect(world.allows("user:nowhere", "read", "device:crane")).toBe(false);
});

test("to add someone who is a member keeps their switches, or replaces their one role", async ({ start }) => {
  const world = await start("sites");
  const page = await world.as("user:global");
  await go(page, "Permissions");
  await button(page, "Add member").click();
  await pick(page, "Who", "Tailored user");
  await expect(dialog(page)).toContainText("They have Site User here already");
  for (const role of ["Site Admin", "Site User"]) await chooseRole(page, role);
  await expect(field(page, "View devices")).not.toBeChecked();
  await chooseRole(page, "Site Admin");
  await save(page);
  await expect(row(page, "Tailored user")).toHaveText([/Site Admin/]);
});

test("device routing highlights the unassigned, and assigns and transfers singly and in bulk", async ({ start }) => {
  const world = await start("sites");
  const page = await world.as("user:global");
  await switchTo(page, "All sites");
  await go(page, "Permissions", "Device routing");
  await expect(page.getByText("1 device is unassigned")).toBeVisible();
  await expect(page.locator("tr.marked")).toHaveText(/New sensor.*Unassigned/);
  await inspect(page, "routing");
  await button(page, "Assign New sensor").click();
  await pick(page, "To", "Depot");
  await save(page, "Assign");
  await expect(page.locator("tr.marked")).toHaveCount(0);
  expect(world.allows("user:depot-admin", "read", "device:fresh")).toBe(true);

  await field(page, "Select Kiln").check();
  await field(page, "Select Press").check();
  await inspect(page, "bulk");
  await button(page, "Transfer").click();
  await pick(page, "To", "Annex");
  world.provoked.push(409);
  await button(page, "Review").click();
  await expect(dialog(page).getByRole("alert")).toContainText("suspended");
  await pick(page, "To", "Depot");
  await review(page);
  await expect(preview(page)).toContainText(/loses? Read on 2 devices/);
  await confirm(page, "Transfer");
  await expect(row(page, "Depot")).toHaveCount(4);
  expect(world.allows("user:plant-user", "read", "device:kiln")).toBe(false);
});

test("a Site Admin sees their own site's members, read-only, and no admin area", async ({ start }) => {
  const world = await start("sites");
  const page = await world.as("user:depot-admin");
  await expect(tabs(page)).toHaveText(["Devices", "Firmware", "Data", "Permissions"]);
  await go(page, "Firmware");
  await expect(page.getByText("Shared with Depot: Plant controller")).toBeVisible();
  await go(page, "Permissions");
  for (const place of ["Depot", "All sites"]) {
    await switchTo(page, place);
    await expect(page.locator("td[data-label=Member] bdi")).toHaveText([
      "Contractor",
      "Depot admin",
      "Tailored user",
      "Two-site user",
    ]);
    await expect(page.getByRole("main").getByRole("button")).toHaveCount(0);
  }
  await page.goto(`${world.server.console}admin?scope=site:depot`);
  await expect(page.getByText("This page is not available here")).toBeVisible();
  expect((await page.request.get(`${world.server.url}/v1/admin/entities`)).status()).toBe(403);
  await page.goto(`${world.server.console}entity?scope=site:depot&ref=user:plant-user&area=admin`);
  await expect(page.getByText("This cannot be shown")).toBeVisible();
});

test("the admin area has every record, and the model can be edited", async ({ start }) => {
  const world = await start("sites");
  const page = await world.as("user:global");
  await go(page, "Admin area");
  await expect(page.getByRole("list", { name: "Records" }).getByRole("link")).toHaveText([
    /Devices 5/,
    /Firmware 2/,
    /Sites 3/,
    /API tokens 0/,
    /Users 10/,
  ]);
  await inspect(page, "admin-records");
  await follow(page, "Sites 3");
  await button(page, "New site").click();
  await fill(page, { Name: "Harbour" });
  await save(page, "Create");
  await expect(names(page)).toHaveText(["Annex", "Depot", "Harbour", "Plant"]);

  await go(page, "Admin area", "Model");
  await inspect(page, "admin-model");
  await button(page, "New type").click();
  await fill(page, { Name: "gateway", Definition: '{"parents": ["sute"]}' });
  world.provoked.push(400);
  await button(page, "Review").click();
  await expect(dialog(page).getByRole("alert")).toContainText("Did you mean site?");
  await inspect(page, "model-editor");
  await fill(page, { Definition: '{"parents": ["site"], "presentation": {"plural": "Edge boxes"}}' });
  await save(page);
  await go(page, "Admin area");
  await expect(page.getByRole("link", { name: "Edge boxes 0" })).toBeVisible();
});

test("firmware is shared with another site without control of it", async ({ start }) => {
  const world = await start("sites");
  const page = await world.as("user:global");
  await switchTo(page, "Plant");
  await go(page, "Firmware");
  await command(row(page, "Plant controller beta"), "Access");
  await button(page, "Share").click();
  await button(page, "A place").click();
  await pick(page, "Place", "Depot");
  await pick(page, "Those of its members who have", "View firmware");
  await chooseRole(page, "View firmware");
  await inspect(page, "share");
  await save(page);
  await expect(row(page, "Everyone with View firmware at Depot")).toBeVisible();
  expect(["read", "update"].map((action) => world.allows("user:depot-admin", action, "firmware:plant-beta"))).toEqual([
    true,
    false,
  ]);
});
