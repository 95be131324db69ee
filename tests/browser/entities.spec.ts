import type { Page } from "@playwright/test";

import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import {
  activate,
  button,
  command,
  confirm,
  dialog,
  field,
  fill,
  follow,
  go,
  names,
  part,
  parts,
  pick,
  pickMany,
  preview,
  review,
  row,
  save,
  secret,
  switcher,
  switchTo,
  tabs,
} from "./support/steps";

const METERS = Array.from({ length: 60 }, (_, index) => {
  const number = String(index + 1).padStart(2, "0");
  return { id: `device:m${number}`, name: `Meter ${number}`, parent: "site:waterworks" };
});

function upload(page: Page, text: string, encoding: BufferEncoding = "utf8"): Promise<void> {
  return field(page, "CSV file").setInputFiles({
    name: "devices.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(text, encoding),
  });
}

test("a list pages and searches, and the back button returns to the same page", async ({ start }) => {
  const world = await start("fleet", { document: { entities: METERS } });
  const page = await world.as("user:rivervale-admin");
  await go(page, "Devices");
  await expect(page.getByText("1–25 of 62 devices")).toBeVisible();
  await field(page, "Select Meter 01").check();
  await button(page, "Next").click();
  await field(page, "Select Meter 30").check();
  await button(page, "Add to group").click();
  await pick(page, "Group", "Pumps");
  await save(page, "Add");
  await follow(page, "Meter 30");
  await expect(page.getByRole("definition").filter({ hasText: "Pumps" })).toBeVisible();
  await inspect(page, "entity");
  await page.goBack();
  await expect(page.getByText("26–50 of 62 devices")).toBeVisible();
  await inspect(page, "list");
  await field(page, "Search devices").fill("meter 5");
  await expect(names(page)).toHaveCount(10);
  await page.reload();
  await expect(names(page).first()).toHaveText("Meter 50");
  await go(page, "Devices", "Device groups");
  await follow(page, "Pumps");
  await expect(names(page)).toHaveText(["Intake pump", "Meter 01", "Meter 30"]);
});

test("an import shows errors by row, then a preview, and saves all or nothing", async ({ start }) => {
  const world = await start("fleet");
  const page = await world.as("user:polar-admin");
  await switchTo(page, "Harbour store");
  await go(page, "Devices");
  await button(page, "Import").click();
  world.provoked.push(400, 403);
  await upload(page, "id,name,active\nf3,Freezer 3,yes\nf4,Freezer 4,perhaps\n,Nameless,yes\n");
  await button(page, "Review").click();
  await expect(dialog(page).locator("td[data-label=Where]")).toHaveText(["Row 3, column 3", "Row 4, column 1"]);
  await inspect(page, "import-errors");
  await upload(page, "id,parent\nf3,site:harbour\nf4,site:waterworks\n");
  await button(page, "Review").click();
  await expect(dialog(page).locator("tbody tr")).toHaveText([/3.*You may not make this change/]);
  expect(world.allows("user:polar-admin", "read", "device:f3")).toBe(false);

  await upload(
    page,
    "\uFEFFID;Name;Serial\r\nf3;Kühltruhe 3;00417\r\nf4;Freezer 4;00418\r\nvaccine-fridge;Mine;1\r\n",
    "utf16le",
  );
  await review(page);
  await expect(preview(page)).toContainText(/gains? Read on 2 devices/);
  await expect(dialog(page).getByRole("list", { name: "Updates" })).toHaveText(
    "Overwrites Vaccine fridge in High Street pharmacy",
  );
  await inspect(page, "import-preview");
  await confirm(page, "Import");
  await expect(row(page, "Kühltruhe 3")).toContainText(/00417.*Harbour store/);
});

test("a fault stands beside its field, and a change whose effect has moved is shown again", async ({ start }) => {
  const world = await start("fleet");
  const page = await world.as("user:polar-admin");
  await go(page, "People");
  await button(page, "New person").click();
  world.provoked.push(409);
  await fill(page, { Name: "Twin", Email: "engineer@polar.example.com" });
  await button(page, "Review").click();
  await expect(field(page, "Email")).toHaveAccessibleDescription("This is in use already.");
  await expect(field(page, "Email")).toBeFocused();
  await inspect(page, "field-error");
  await fill(page, { Email: "twin@polar.example.com", ID: "engineer" });
  await button(page, "Review").click();
  await expect(field(page, "ID")).toHaveAttribute("aria-invalid", "true");
  await confirm(page, "Cancel");

  await go(page, "Access");
  await command(row(page, "Engineers"), "Revoke");
  await expect(preview(page)).toContainText("1 person loses");
  world.import({ entities: [{ id: "user:installer", groups: ["user_group:engineers"] }] });
  world.provoked.push(409);
  await button(page, "Revoke").click();
  await expect(dialog(page)).toContainText("Something changed meanwhile, so nothing was saved");
  await expect(preview(page)).toContainText("2 people lose");
  expect(world.allows("user:engineer", "update", "device:freezer-1")).toBe(true);
  world.import({ entities: [{ id: "device:intake-pump", name: "Another tenant's change" }] });
  world.provoked.push(409);
  await confirm(page, "Revoke");
  expect(world.allows("user:engineer", "update", "device:freezer-1")).toBe(false);
});

test("a change of groups is reviewed even if it has no effect today", async ({ start }) => {
  const world = await start("fleet");
  const page = await world.as("user:polar-admin");
  await go(page, "People");
  await follow(page, "Former technician");
  await button(page, "Edit").click();
  await pickMany(page, "Groups", "Administrators");
  await review(page);
  await expect(preview(page)).toContainText("As things stand now");
});

test("a scope is made in the tree, suspended and resumed, and a person gets a new link", async ({ start }) => {
  const world = await start("fleet");
  const page = await world.as("user:polar-admin");
  await go(page, "Places");
  await command(page.locator(".branch").filter({ hasText: "MediStore" }), "New site");
  await fill(page, { Name: "Station pharmacy" });
  await save(page, "Create");
  await expect(page.getByRole("link", { name: "Station pharmacy" })).toBeVisible();
  await follow(page, "High Street pharmacy");
  for (const verb of ["Suspend", "Resume"]) {
    await command(page.getByRole("main"), verb);
    await confirm(page, verb);
    expect(world.allows("user:pharmacist", "read", "device:vaccine-fridge")).toBe(verb === "Resume");
  }

  await go(page, "People");
  await follow(page, "Pharmacist");
  await part(page, "Sign-in");
  await button(page, "New link").click();
  await button(page, "Make link").click();
  const pharmacist = await world.visitor(await secret(page, "Activation link"));
  await activate(pharmacist, "pharmacist@medistore.example.com");
  await expect(switcher(pharmacist)).toHaveText("High Street pharmacy");
});

test("users' text stays text, and any id works in a link", async ({ start }) => {
  const name = '<img src=x onerror="console.error(1)"><b>$&`';
  const id = "a/b?c#d&e=%2F ..:😀";
  const world = await start("fleet", {
    document: {
      entities: [
        { id: `site:${id}`, name, parent: "tenant:polar" },
        { id: `device:${id}`, name, parent: `site:${id}`, attrs: { model: name } },
      ],
    },
  });
  const page = await world.as("user:polar-admin");
  await switchTo(page, name);
  await go(page, "Devices");
  await follow(page, name);
  await page.reload();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  await expect(page.getByRole("definition")).toContainText([name, name, id]);
  await part(page, "History");
  await expect(row(page, "Created device")).toContainText(name);
  await button(page, "Access").click();
  await expect(dialog(page).getByRole("heading", { level: 2 })).toHaveText(`Access to ${name}`);
  await expect(page.locator("img, b")).toHaveCount(0);
});

test("it works by keyboard, on a phone, and in a chosen theme", async ({ start }) => {
  const world = await start("fleet");
  const page = await world.as("user:polar-admin");
  const tabTo = async (name: string) => {
    const target = page
      .getByRole("link", { name, exact: true })
      .or(page.getByRole("button", { name, exact: true }))
      .first();
    await expect(target).toBeVisible();
    for (
      let presses = 0;
      presses < 40 && !(await target.evaluate((element) => element === document.activeElement));
      ++presses
    )
      await page.keyboard.press("Tab");
    await expect(target).toBeFocused();
    await page.keyboard.press("Enter");
  };
  await tabTo("Firmware");
  await tabTo("New firmware");
  await page.keyboard.type("By keyboard");
  await tabTo("Belongs to Polar Refrigeration");
  await page.keyboard.type("hills");
  await expect(page.getByRole("option")).toHaveText([/Hillside store/]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await tabTo("Review");
  await tabTo("Create");
  await expect(row(page, "By keyboard")).toContainText("Hillside store");
  await expect(button(page, "New firmware")).toBeFocused();

  await page.setViewportSize({ width: 375, height: 800 });
  await expect(tabs(page)).toHaveCount(0);
  await page.getByRole("button", { name: "Menu" }).click();
  await go(page, "People");
  await expect(names(page).first()).toBeVisible();
  await expect(tabs(page)).toHaveCount(0);

  await command(page.getByRole("banner"), "Dark theme");
  await page.reload();
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(14, 17, 22)");
});

test("a model with no presentation gets tabs and labels from its types", async ({ start }) => {
  const types = {
    site: { scope: true, actions: ["view_devices", "view_firmware", "view_data"] },
    cold_battery: { parents: ["site"], attrs: { charge_level: "number" } },
  };
  const world = await start("sites", { document: { types } });
  const page = await world.as("user:global");
  await go(page, "Cold batteries");
  await button(page, "New cold battery").click();
  await fill(page, { Name: "Pack 1", "Charge level": "0.5" });
  await save(page, "Create");
  await expect(row(page, "Pack 1").getByRole("cell")).toContainText(["Pack 1", "0.5", "Depot"]);
  await go(page, "Access");
  await expect(parts(page)).toHaveText(["Members", "Roles", "Rules", "Search"]);
});
