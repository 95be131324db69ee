import type { Page } from "@playwright/test";

import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { ambit } from "./support/programs";
import {
  activate,
  button,
  chooseRole,
  command,
  confirm,
  field,
  fill,
  follow,
  go,
  names,
  part,
  pick,
  pickMany,
  preview,
  review,
  row,
  save,
  saveForLink,
  switchTo,
  tabs,
} from "./support/steps";

test("the hierarchy, groups with their members, the role editor and a user group's roles", async ({ start }) => {
  const world = await start("customers");
  const page = await world.as("user:tenant-admin");
  await inspect(page, "overview");
  await go(page, "Customers");
  const tree = page.getByRole("list", { name: "Hierarchy" }).getByRole("link");
  await expect(tree).toHaveText(["Tenant A", "Building B", "Building C"]);
  await button(page, "Beneath Building B").click();
  await expect(tree).toHaveText(["Tenant A", "Building B", "Building B, first floor", "Building C"]);
  await inspect(page, "tree");

  await go(page, "Devices");
  await field(page, "Select Device A2").check();
  await button(page, "Add to group").click();
  await pick(page, "Group", "Group A");
  await save(page, "Add");
  await part(page, "Device groups");
  await follow(page, "Group A");
  await expect(names(page)).toHaveText(["Device A1", "Device A2", "Device A3"]);
  await inspect(page, "group-members");
  await button(page, "Remove Device A1").click();
  await expect(preview(page)).toContainText("1 user loses Read and Update on 1 device");
  await confirm(page, "Remove");
  await expect(names(page)).toHaveText(["Device A2", "Device A3"]);

  await go(page, "Roles");
  await inspect(page, "roles");
  await command(row(page, "Supervisor"), "Edit");
  await expect(field(page, "Devices: Read telemetry")).toBeChecked();
  await expect(field(page, "Dashboards: Read")).not.toBeChecked();
  await field(page, "Devices: Read telemetry").uncheck();
  await field(page, "Devices: RPC call").check();
  await inspect(page, "role-editor");
  await review(page);
  await expect(preview(page).locator("summary")).toHaveText([
    "1 user loses Read telemetry on 6 devices",
    "1 user gains RPC call on 6 devices",
  ]);
  await confirm(page, "Save");
  expect(
    ["rpc_call", "read_telemetry", "read"].map((action) => world.allows("user:supervisor", action, "device:b2")),
  ).toEqual([true, false, true]);

  await go(page, "Users", "User groups");
  await follow(page, "Supervisors");
  await part(page, "Roles");
  await expect(page.locator("tbody tr")).toHaveText([
    /Group administrator.*Supervisors.*Dashboard group/,
    /Supervisor.*Tenant A/,
  ]);
  await inspect(page, "group-roles");
});

test("a role editor keeps what its matrix cannot show", async ({ start }) => {
  const conditional = { types: ["dashboard"], actions: ["update"], when: "resource.created_by == subject.ref" };
  const roles = {
    mixed: {
      owner: "tenant:a",
      name: "Mixed",
      includes: ["read_only"],
      permissions: [{ types: ["device"], actions: ["delete"] }, conditional],
    },
  };
  const world = await start("customers", { document: { roles } });
  const page = await world.as("user:tenant-admin");
  await go(page, "Roles");
  await command(row(page, "Mixed"), "Edit");
  await field(page, "Assets: Delete").check();
  await save(page);
  expect(await (await page.request.get(`${world.server.url}/v1/roles/mixed`)).json()).toMatchObject({
    includes: ["read_only"],
    permissions: [{ types: ["device", "asset"], actions: ["delete"] }, conditional],
  });
});

async function create(page: Page, kind: string, values: Record<string, string>, ...groups: string[]): Promise<void> {
  await button(page, `New ${kind}`).click();
  await fill(page, values);
  if (groups.length > 0) await pickMany(page, "Groups", ...groups);
}

async function makeRole(page: Page, name: string, kind: string, ...ticks: string[]): Promise<void> {
  await create(page, "role", { Name: name });
  await field(page, "Kind").selectOption(kind);
  for (const tick of ticks) await field(page, tick).check();
  await confirm(page, "Save");
}

test("smart buildings, from an empty store", async ({ start }) => {
  const world = await start("customers", { isEmpty: true });
  const operator = await world.visitor(world.server.link?.url);
  await fill(operator, { Email: "operator@example.com" });
  await inspect(operator, "first-administrator");
  await activate(operator, "operator@example.com");
  await go(operator, "Customers", "Tenants");
  await inspect(operator, "empty-list");
  await create(operator, "tenant", {
    Name: "Smart buildings",
    "Administrator's name": "Tenant admin",
    "Administrator's email": "admin@example.com",
  });
  await inspect(operator, "new-tenant");
  const admin = await world.visitor(await saveForLink(operator));
  await activate(admin, "admin@example.com");

  await go(admin, "Customers", "Customers");
  for (const name of ["A", "B"]) {
    await create(admin, "customer", { Name: `Building ${name}`, ID: name });
    await save(admin, "Create");
  }
  await go(admin, "Dashboards");
  await create(admin, "dashboard", { Name: "Finance", ID: "finance" });
  await save(admin, "Create");
  await part(admin, "Dashboard groups");
  await create(admin, "dashboard group", { Name: "Supervisor dashboards" });
  await save(admin, "Create");
  await go(admin, "Roles");
  await makeRole(admin, "All telemetry", "tree", "Customers: Read", "Devices: Read", "Devices: Read telemetry");
  await makeRole(admin, "Dashboard keeper", "members", "Dashboards: All actions");
  await go(admin, "Users", "User groups");
  await create(admin, "user group", { Name: "Supervisors" });
  await save(admin, "Create");
  await follow(admin, "Supervisors");
  await part(admin, "Roles");
  await button(admin, "Give a role").click();
  await chooseRole(admin, "All telemetry");
  await save(admin);
  await button(admin, "Give a role").click();
  await pick(admin, "Where", "Supervisor dashboards");
  await chooseRole(admin, "Dashboard keeper");
  await save(admin);
  await go(admin, "Users");
  await create(admin, "user", { Name: "Supervisor", Email: "supervisor@example.com", ID: "supervisor" }, "Supervisors");
  const supervisorLink = await saveForLink(admin);
  await switchTo(admin, "Building B");
  await go(admin, "Devices");
  await create(admin, "device", { Name: "Lift B", ID: "lift" });
  await save(admin, "Create");
  await switchTo(admin, "Building A");
  await go(admin, "Users");
  await create(
    admin,
    "user",
    { Name: "Facility manager", Email: "facility@example.com", ID: "facility" },
    "Administrators",
  );

  const manager = await world.visitor(await saveForLink(admin));
  await activate(manager, "facility@example.com");
  await go(manager, "Devices");
  await create(manager, "device", { Name: "Thermostat A", ID: "thermostat" });
  await save(manager, "Create");
  await expect(names(manager)).toHaveText(["Thermostat A"]);
  await go(manager, "Dashboards");
  await create(manager, "dashboard", { Name: "Lobby", ID: "lobby" });
  await save(manager, "Create");
  await go(manager, "Users");
  await create(manager, "user", { Name: "Occupant", Email: "occupant@example.com", ID: "occupant" }, "Users");

  const occupant = await world.visitor(await saveForLink(manager));
  await activate(occupant, "occupant@example.com");
  await go(occupant, "Devices");
  await expect(names(occupant)).toHaveText(["Thermostat A"]);
  await expect(button(occupant, "New device")).toHaveCount(0);
  await follow(occupant, "Thermostat A");
  await expect(occupant.getByRole("main").getByRole("button")).toHaveText(["Access"]);

  const supervisor = await world.visitor(supervisorLink);
  await activate(supervisor, "supervisor@example.com");
  await go(supervisor, "Devices");
  await expect(names(supervisor)).toHaveText(["Lift B", "Thermostat A"]);
  await go(supervisor, "Dashboards");
  await create(supervisor, "dashboard", { Name: "Rounds", ID: "rounds" }, "Supervisor dashboards");
  await save(supervisor, "Create");
  await expect(names(supervisor)).toHaveText(["Rounds"]);

  const allowed = (subject: string, action: string, type: string) =>
    ambit(["list", "--data", world.data, subject, action, type]).split(/\s+/).filter(Boolean);
  expect(allowed("user:supervisor", "read_telemetry", "device")).toEqual(["lift", "thermostat"]);
  expect(allowed("user:supervisor", "update", "device")).toEqual([]);
  expect(allowed("user:supervisor", "update", "dashboard")).toEqual(["rounds"]);
  expect(allowed("user:facility", "update", "device")).toEqual(["thermostat"]);
  expect(allowed("user:occupant", "read", "dashboard")).toEqual(["lobby"]);
  expect(allowed("user:occupant", "update", "dashboard")).toEqual([]);
});

test("a user lands on their home dashboard, with no menu if it is always full screen", async ({ start }) => {
  const world = await start("customers");
  const occupant = await world.as("user:occupant");
  for (const screen of ["", "users"]) {
    await occupant.goto(world.server.console + screen);
    await expect(occupant.getByRole("heading", { level: 1 })).toHaveText("Lobby");
    await expect(occupant.getByRole("navigation")).toHaveCount(0);
  }
  await expect(occupant.getByRole("link", { name: "Open Lobby" })).toHaveAttribute(
    "href",
    "https://portal.example.com/dashboards/lobby",
  );
  await inspect(occupant, "home-dashboard");

  const admin = await world.as("user:tenant-admin");
  await go(admin, "Users");
  await follow(admin, "Supervisor");
  await button(admin, "Edit").click();
  await pick(admin, "Home dashboard", "Rounds");
  await inspect(admin, "edit-entity");
  await confirm(admin, "Save");
  const supervisor = await world.as("user:supervisor");
  await expect(supervisor.getByRole("heading", { level: 1 })).toHaveText("Rounds");
  await expect(tabs(supervisor).first()).toHaveText("Home");
  await button(admin, "Edit").click();
  await field(admin, "Always full screen").check();
  await confirm(admin, "Save");
  await supervisor.reload();
  await expect(supervisor.getByRole("heading", { level: 1 })).toHaveText("Rounds");
  await expect(tabs(supervisor)).toHaveCount(0);
});

test("a home dashboard on the console's own origin is shown in place", async ({ start }) => {
  const dashboard = { parents: ["tenant", "customer"], presentation: { link: "/healthz?dashboard={id}" } };
  const world = await start("customers", { document: { types: { dashboard } } });
  const page = await world.as("user:occupant");
  await expect(page.getByTitle("Lobby")).toHaveAttribute("src", "/healthz?dashboard=lobby");
  await expect(page.frameLocator("iframe").locator("body")).toContainText("ok");
});

test("deleting a customer takes what is beneath only when told to", async ({ start }) => {
  const world = await start("customers");
  const page = await world.as("user:tenant-admin");
  await go(page, "Customers");
  await follow(page, "Building C");
  await command(page.getByRole("main"), "Delete");
  world.provoked.push(409);
  await button(page, "Review").click();
  await expect(page.getByRole("alert")).toContainText("It is not empty");
  await page.getByLabel("Also delete everything beneath").check();
  await review(page);
  await inspect(page, "delete");
  await confirm(page, "Delete");
  await expect(names(page)).toHaveText(["Building B", "Building B, first floor"]);
  expect(world.allows("user:tenant-admin", "read", "device:c1")).toBe(false);
});
