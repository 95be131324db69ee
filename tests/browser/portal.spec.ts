import { expect, type Locator, type Page } from "@playwright/test";

import { inspect } from "./support/inspect";
import { test } from "./support/portal";

// They share one portal, and each leaves the devices where the others expect them.
test.describe.configure({ mode: "default" });

const tabs = (page: Page) => page.getByRole("navigation", { name: "Tabs" }).getByRole("link");
const sites = (page: Page) => page.getByRole("navigation", { name: "Sites" }).getByRole("link");
const table = (page: Page, name: string) => page.getByRole("region", { name });
const names = (page: Page, name: string) => table(page, name).getByRole("rowheader");
const row = (page: Page, name: string, text: string) => table(page, name).getByRole("row").filter({ hasText: text });
const plots = (page: Page) => page.locator("figcaption > span");
const press = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true }).click();

async function open(page: Page, links: (page: Page) => Locator, name: string): Promise<void> {
  await links(page).getByText(name, { exact: true }).click();
  await expect(links(page).and(page.locator("[aria-current]"))).toHaveText(name);
}

/** For what a device does in its own time. */
async function afterReloads(page: Page, shown: Locator, text: RegExp): Promise<void> {
  await expect(async () => {
    await page.reload();
    expect(await shown.allInnerTexts()).toContainEqual(expect.stringMatching(text));
  }).toPass({ timeout: 30_000 });
}

/** The status of a form that no page offers. */
async function handMade(page: Page, address: string, form: Record<string, string>): Promise<number> {
  const csrfmiddlewaretoken = await page.locator("[name=csrfmiddlewaretoken]").first().inputValue();
  const reply = await page.request.post(address, { form: { csrfmiddlewaretoken, ...form } });
  expect(await reply.text(), "it must pass the check against other sites").not.toContain("CSRF verification");
  return reply.status();
}

async function upload(page: Page, name: string, bytes: number): Promise<void> {
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Version").fill("3.0");
  await page.getByLabel("File").setInputFiles({ name: "a.bin", mimeType: "text/plain", buffer: Buffer.alloc(bytes) });
  await press(page, "Upload");
}

async function move(page: Page, device: string, to: string): Promise<void> {
  await page.getByLabel(`Site of ${device}`).selectOption({ label: to });
  await press(row(page, "Devices", device), "Move");
}

test("a Site User sees their site's devices and data, and changes nothing", async ({ as }) => {
  const page = await as("plant-user");
  await expect(tabs(page)).toHaveText(["Devices", "Data"]);
  await expect(sites(page)).toHaveText(["Plant", "All sites"]);
  await expect(names(page, "Devices")).toHaveText([/Kiln/, /Press/]);
  await expect(row(page, "Devices", "Kiln")).toContainText(/Online\s+load \d+/);
  await expect(table(page, "Devices").getByRole("button")).toHaveCount(0);

  await open(page, tabs, "Data");
  await open(page, sites, "All sites");
  await expect(plots(page)).toHaveText(["Kiln load", "Kiln temperature", "Press load", "Press temperature"]);
  await page.getByLabel("Device").selectOption("Kiln");
  await page.getByLabel("Metric").selectOption("temperature");
  await press(page, "Show");
  await expect(plots(page)).toHaveText(["Kiln temperature"]);
  for (const hidden of ["crane", "fresh"]) {
    await page.goto(`/data?device=${hidden}`);
    await expect(page.getByText("There are no such readings")).toBeVisible();
  }

  for (const address of ["/firmware", "/devices?scope=site:depot"])
    expect((await page.request.get(address)).status(), address).toBe(403);
  expect((await page.request.get("/data?minutes=61")).status()).toBe(400);
  expect(await handMade(page, "/devices/press/command", { command: "stop" })).toBe(403);
  expect(await handMade(page, "/sites/plant/upload", { name: "x", version: "1" })).toBe(403);
  expect(await handMade(page, "/firmware/plant-2.1/update", { device: "press" })).toBe(403);

  await press(page, "Sign out");
  await page.goto("/data");
  await expect(page.getByRole("heading")).toHaveText("Sign in");
  await inspect(page, "portal-sign-in");
});

test("a Site Admin commands devices and updates their firmware, in their own site only", async ({ as }) => {
  const page = await as("plant-admin");
  await expect(tabs(page)).toHaveText(["Devices", "Firmware", "Data"]);
  await expect(page.getByRole("button", { name: "Move" })).toHaveCount(0);
  await press(row(page, "Devices", "Press"), "Stop");
  await afterReloads(page, row(page, "Devices", "Press"), /load 0\s/);
  await press(row(page, "Devices", "Press"), "Start");
  await afterReloads(page, row(page, "Devices", "Press"), /load [1-9]/);

  await open(page, tabs, "Firmware");
  for (const bytes of [0, 2 ** 20 + 1, 2 ** 22]) {
    await upload(page, "Too odd", bytes);
    await expect(page.getByRole("status")).toHaveText("File: Choose a file of 1 byte to 1 MiB.");
  }
  const name = "<b>Valve</b> 🙂";
  await upload(page, name, 2 ** 20);
  await expect(page.getByRole("button", { name: "Share" })).toHaveCount(0);
  await row(page, "Binaries", name).getByLabel("Device to update").selectOption("Kiln");
  await press(row(page, "Binaries", name), "Start update");
  await afterReloads(page, row(page, "Updates", name), /Kiln.*Installed/s);
  await open(page, tabs, "Data");
  await expect(row(page, "Events", `Installed ${name} 3.0`)).toContainText("Kiln");
  await inspect(page, "portal-data");

  expect(await handMade(page, "/devices/crane/command", { command: "stop" })).toBe(403);
  expect(await handMade(page, "/devices/press/transfer", { to: "site:depot" })).toBe(403);
  expect(await handMade(page, "/sites/depot/upload", { name: "x", version: "1" })).toBe(403);
  expect(await handMade(page, "/firmware/plant-beta/share", { site: "site:depot" })).toBe(403);
  for (const device of ["crane", "fresh", ""])
    expect(await handMade(page, "/firmware/plant-2.1/update", { device }), device).toBe(403);
});

test("the switcher is remembered, and each site has its own tabs", async ({ as }) => {
  const page = await as("two-sites");
  await expect(names(page, "Devices")).toHaveText([/Crane/]);
  await expect(tabs(page)).toHaveText(["Devices", "Data"]);
  await open(page, sites, "Plant");
  await page.goto("/");
  await expect(names(page, "Devices")).toHaveText([/Kiln/, /Press/]);
  await expect(table(page, "Devices").getByRole("button")).toHaveCount(0);
  await open(page, tabs, "Firmware");
  await open(page, sites, "Depot");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Devices");
  await open(page, tabs, "Data");
  await expect(plots(page)).toHaveText(["Crane load", "Crane temperature"]);
});

test("a Global Admin runs unassigned devices, moves devices with their data, and shares firmware", async ({ as }) => {
  const [page, depot, plant] = [await as("global"), await as("depot-admin"), await as("plant-user")];
  await open(page, sites, "All sites");
  await expect(row(page, "Devices", "New sensor")).toContainText(/Unassigned\s+Online/);
  await press(row(page, "Devices", "New sensor"), "Stop");
  await afterReloads(page, row(page, "Devices", "New sensor"), /load 0\s/);
  await inspect(page, "portal-devices");
  await depot.goto("/data?scope=all&metric=load");
  await expect(plots(depot)).toHaveText(["Crane load"]);
  await expect(row(depot, "Events", "Stopped")).toHaveCount(0);

  await move(page, "New sensor", "Annex");
  await expect(page.getByRole("status")).toContainText("suspended");
  await move(page, "New sensor", "Depot");
  await move(page, "Press", "Depot");
  await expect(row(page, "Devices", "Press").getByRole("cell").nth(1)).toHaveText("Depot");
  await depot.reload();
  await expect(plots(depot)).toHaveText(["Crane load", "New sensor load", "Press load"]);
  await expect(row(depot, "Events", "New sensor")).toContainText("Stopped");
  await plant.goto("/data?scope=all&metric=load");
  await expect(plots(plant)).toHaveText(["Kiln load"]);
  await move(page, "Press", "Plant");
  await move(page, "New sensor", "Unassigned");
  await expect(row(page, "Devices", "New sensor").getByRole("cell").nth(1)).toHaveText("Unassigned");
  await depot.reload();
  await expect(plots(depot)).toHaveText(["Crane load"]);

  await depot.goto("/firmware?scope=site:depot");
  await expect(names(depot, "Binaries")).toHaveText(["Plant controller"]);
  expect(await handMade(depot, "/firmware/plant-beta/update", { device: "crane" })).toBe(403);
  await open(page, tabs, "Firmware");
  await open(page, sites, "Plant");
  await row(page, "Binaries", "beta").getByLabel("Site to share with").selectOption("Depot");
  await press(row(page, "Binaries", "beta"), "Share");
  await expect(page.getByRole("status")).toHaveText("Shared the firmware.");
  await inspect(page, "portal-firmware");
  await depot.reload();
  await row(depot, "Binaries", "beta").getByLabel("Device to update").selectOption("Crane");
  await press(row(depot, "Binaries", "beta"), "Start update");
  await afterReloads(depot, row(depot, "Updates", "beta"), /Crane.*Installed/s);
  await expect(names(depot, "Updates")).toHaveText(["Crane"]);
  expect(await handMade(depot, "/firmware/plant-beta/share", { site: "site:depot", stop: "" })).toBe(403);
  await press(row(page, "Binaries", "beta"), "Stop sharing with Depot");
  await expect(page.getByRole("status")).toHaveText("Stopped sharing the firmware.");
  await depot.reload();
  await expect(names(depot, "Binaries")).toHaveText(["Plant controller"]);
});
